// What every page needs from the browser. It holds no secret and stores nothing but the theme.
window.satchel ??= {};
(() => {
  const maxCharacters = 9_000_000;
  const announce = text => (document.getElementById("announcer").textContent = text);

  // The server locks the wallet once these reports stop.
  satchel.reportActivity = shell => {
    let last = -Infinity;
    const report = () => {
      if (performance.now() - last > 1000) {
        last = performance.now();
        shell.invokeMethodAsync("Touch").catch(() => {});
      }
    };
    ["pointerdown", "keydown", "input"].forEach(type => addEventListener(type, report, true));
  };

  // Escape is passed to the server as a click, since only it knows whether the dialog may close.
  satchel.showDialog = dialog => {
    if (!dialog?.isConnected) return;
    dialog.onkeydown = event => {
      if (event.key === "Escape") {
        event.preventDefault();
        dialog.querySelector("[data-escape]")?.click();
      }
    };
    dialog.onclose = () => dialog.childElementCount && !document.body.matches(".cut-off") && dialog.showModal();
    if (!dialog.childElementCount) return dialog.close();
    if (!dialog.open) dialog.showModal();
    (dialog.querySelector("[data-first]") ?? dialog.querySelector("h2")).focus({ preventScroll: true });
  };

  async function copy(button) {
    const done = await navigator.clipboard.writeText(button.dataset.copy).then(() => true, () => false);
    announce(done ? "Copied" : "The browser refused to copy");
    button.classList.toggle("copied", done);
    setTimeout(() => button.classList.remove("copied"), 1200);
  }

  function switchTheme() {
    const root = document.documentElement;
    const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = isDark ? "light" : "dark";
    document.cookie = `satchel-theme=${root.dataset.theme}; path=/; max-age=31536000; samesite=strict`;
  }

  addEventListener("click", event => {
    const button = event.target.closest?.("button");
    // The second half of a double click must not answer the question that the first brought up.
    if (event.detail > 1 && button?.closest("dialog")) {
      event.preventDefault();
      event.stopPropagation();
    } else if (button?.matches("[data-copy]")) copy(button);
    else if (button?.matches("[data-theme-switch]")) switchTheme();
    else if (button?.matches("[data-skip]")) document.querySelector("main").focus();
  }, true);

  // A longer text would exceed the live connection's limit, and end it.
  ["input", "change"].forEach(type => addEventListener(type, event => {
    const field = event.target;
    const isTooLong = field.value?.length > maxCharacters;
    field.setCustomValidity?.(isTooLong ? `This is longer than the limit of ${maxCharacters.toLocaleString("en")} characters.` : "");
    if (isTooLong) {
      event.stopPropagation();
      field.reportValidity();
    }
  }, true));

  // Without a connection the server cannot wipe a phrase from the page, or close the dialog.
  const cutoff = document.getElementById("components-reconnect-modal");
  new MutationObserver(() => {
    const isCut = getComputedStyle(cutoff).display !== "none";
    document.body.classList.toggle("cut-off", isCut);
    const dialog = document.querySelector("dialog");
    if (isCut) dialog?.close();
    else satchel.showDialog(dialog);
  }).observe(cutoff, { attributeFilter: ["class"] });

  addEventListener("DOMContentLoaded", () =>
    Blazor.start({ ssr: { disableDomPreservation: true }, circuit: { configureSignalR: builder => builder.configureLogging("warn") } }));
})();
