// Brings what is dropped or pasted into the Explain page's form.
(() => {
  // A text area takes seconds to lay out a block, so a long paste goes the way of a file.
  const longPaste = 100_000;
  const cardOf = event => event.target.closest?.("[data-drop]");
  const hasFile = event => event.dataTransfer?.types.includes("Files");

  function upload(card, file) {
    const [input, transfer] = [card.querySelector("input[type=file]"), new DataTransfer()];
    transfer.items.add(file);
    input.files = transfer.files;
    input.dispatchEvent(new Event("change", { bubbles: true }));
  }

  // A file that misses the card must not make the browser leave the page for it.
  ["dragover", "dragleave", "drop"].forEach(type => addEventListener(type, event => {
    const card = document.querySelector("[data-drop]");
    if (!card || !hasFile(event)) return;
    event.preventDefault();
    card.toggleAttribute("data-dragging", type === "dragover" && card === cardOf(event));
    if (type === "drop" && cardOf(event) && event.dataTransfer.files.length) upload(card, event.dataTransfer.files[0]);
  }));

  addEventListener("paste", event => {
    if (!cardOf(event) || !event.target.matches("[data-submits]")) return;
    const text = event.clipboardData.getData("text");
    const file = text.length > longPaste ? new File([text], "pasted text") : !text && event.clipboardData.files[0];
    if (!file) return setTimeout(() => event.target.form?.requestSubmit());
    event.preventDefault();
    upload(cardOf(event), file);
  });

  addEventListener("keydown", event => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && event.target.matches?.("[data-submits]")) event.target.form.requestSubmit();
  });
})();
