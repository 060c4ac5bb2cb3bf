// The arrow keys step the script from anywhere on its page, except where they move a caret or a choice.
addEventListener("keydown", event => {
  const stepper = [...document.querySelectorAll(".script-stepper")].find(each => each.offsetParent);
  if (!stepper || event.altKey || event.ctrlKey || event.metaKey || event.target.matches("input, textarea, select")) return;
  const button = [...stepper.querySelectorAll("[data-key]")].find(each => each.dataset.key === event.key);
  if (button && (event.key.startsWith("Arrow") || stepper.contains(event.target))) {
    event.preventDefault();
    button.click();
  }
});
