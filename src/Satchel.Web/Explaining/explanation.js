// Lights a field from its bytes and the bytes from their field. It is done here so that pointing never waits for the server.
window.satchel ??= {};
(() => {
  const line = 16;
  const all = (view, selector) => [...view.querySelectorAll(selector)];

  /** `target` is a field, a byte, or anything else to put the light out. */
  function light(view, target) {
    const byte = target?.closest("[data-at]");
    const field = byte ? view.querySelector(`[data-row="${byte.dataset.owner}"]`) : target?.closest("[data-row]");
    const [from, to] = field ? [+field.dataset.from, +field.dataset.to] : [0, 0];
    all(view, "[data-row]").forEach(each => each.toggleAttribute("data-lit", each === field));
    all(view, "[data-at]").forEach(each => each.toggleAttribute("data-lit", +each.dataset.at >= from && +each.dataset.at < to));
    show(byte ? field : view.querySelector("[data-at][data-lit]"));
  }

  // Unlike scrollIntoView, this moves the pane alone and never the page.
  function show(item) {
    const pane = item?.closest(".anatomy-bytes, .anatomy-fields");
    if (!pane) return;
    const [inner, outer] = [item.getBoundingClientRect(), pane.getBoundingClientRect()];
    if (inner.top < outer.top || inner.bottom > outer.bottom) pane.scrollTop += inner.top - outer.top - outer.height / 4;
  }

  const focusOf = view =>
    !view.contains(document.activeElement) ? null
    : document.activeElement.matches(".anatomy-bytes") ? view.querySelector("[data-cursor]")
    : document.activeElement;

  function pointAt(view, byte) {
    view.querySelector("[data-cursor]")?.removeAttribute("data-cursor");
    byte.setAttribute("data-cursor", "");
    show(byte);
    light(view, byte);
  }

  function reveal(view, byte) {
    pointAt(view, byte);
    const post = view.querySelector("[data-reveal]");
    post.value = byte.dataset.at;
    post.dispatchEvent(new Event("change", { bubbles: true }));
  }

  function keyInBytes(view, key) {
    const bytes = all(view, "[data-at]");
    const at = Math.max(0, bytes.findIndex(byte => byte.hasAttribute("data-cursor")));
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, ArrowUp: at - line, ArrowDown: at + line, Home: 0, End: bytes.length - 1 }[key];
    if (key === "Enter") reveal(view, bytes[at]);
    else if (to === undefined) return false;
    else pointAt(view, bytes[to] ?? bytes[at]);
    return true;
  }

  function keyInFields(view, field, key) {
    const fields = all(view, "[data-row]");
    const at = fields.indexOf(field);
    const to = { ArrowUp: at - 1, ArrowLeft: at - 1, ArrowDown: at + 1, ArrowRight: at + 1, Home: 0, End: fields.length - 1 }[key];
    if (to === undefined) return false;
    if (key === { true: "ArrowLeft", false: "ArrowRight" }[field.ariaExpanded]) field.click();
    else fields[to]?.focus();
    return true;
  }

  const on = (type, handle) => addEventListener(type, event => {
    const view = event.target.closest?.(".anatomy");
    if (view) handle(view, event.target, event);
  });

  // Not pointerover, which also fires when a pane scrolls under a resting pointer and would take the light from the keyboard.
  let pointed;
  on("pointermove", (view, target) => target !== pointed && light(view, (pointed = target)));
  on("pointerout", (view, _, event) => view.contains(event.relatedTarget) || light(view, (pointed = null) ?? focusOf(view)));
  on("focusout", view => light(view, null));
  on("focusin", (view, target) => {
    if (!target.matches(".anatomy-bytes")) light(view, target);
    else if (target.matches(":focus-visible")) pointAt(view, view.querySelector("[data-chosen]") ?? view.querySelector("[data-at]"));
  });
  on("click", (view, target) => target.matches("[data-at]") && reveal(view, target));
  on("keydown", (view, target, event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    // In the confirmation, Enter in a field of the form would agree to the payment.
    const isPageNumber = event.key === "Enter" && target.matches("input");
    if (isPageNumber) target.dispatchEvent(new Event("change", { bubbles: true }));
    const isTaken = target.matches(".anatomy-bytes") ? keyInBytes(view, event.key) : target.matches("[data-row]") && keyInFields(view, target, event.key);
    if (isTaken || isPageNumber) event.preventDefault();
  });

  satchel.followField = (view, what) => {
    if (!view?.isConnected) return;
    light(view, focusOf(view));
    if (what === "bytes") show(view.querySelector("[data-chosen]"));
    else if (what === "fields") show(view.querySelector("[data-row][aria-current]"));
    else all(view, what === "start" ? ".anatomy-bytes, .anatomy-fields" : ".anatomy-bytes").forEach(pane => (pane.scrollTop = 0));
    if (what === "start") show(view.querySelector(".fault"));
  };
})();
