window.satchel ??= {};

// A link that leads to another view is gone afterwards, and the focus with it. Focus that is still somewhere stays there.
satchel.catchLostFocus = element => {
  if (document.activeElement === document.body) element?.focus({ preventScroll: true });
};
