// Shows HTML from the kernel, and reports the entries chosen and the keys pressed.
const MOVES = { ArrowLeft: "back", ArrowRight: "forward", PageUp: "back", PageDown: "forward", Home: "first", End: "last" };

function render({ model, el }) {
  el.classList.add("pl-screen");

  function draw() {
    const focused = el.contains(document.activeElement) ? document.activeElement.dataset.pick : undefined;
    el.innerHTML = model.get("value");
    if (focused !== undefined) el.focus({ preventScroll: true });
    for (const entry of el.querySelectorAll("[data-pick]")) {
      entry.tabIndex = 0;
      entry.setAttribute("role", "button");
      if (entry.dataset.pick === focused) entry.focus({ preventScroll: true });
    }
  }

  function pick(event) {
    const entry = event.target.closest("[data-pick]");
    if (entry) model.send({ pick: entry.dataset.pick });
    return entry;
  }

  // A handled key must not reach the notebook, which has its own uses for it.
  function key(event) {
    if (event.shiftKey || event.ctrlKey || event.altKey || event.metaKey) return;
    const press = event.key === "Enter" || event.key === " ";
    if (event.target.closest("input, textarea, select, .noUi-handle")) {
      if (event.key !== "Escape") event.stopPropagation();
      return;
    }
    if (press && event.target.closest("button")) return event.stopPropagation();
    if (model.get("steps") && MOVES[event.key]) model.send({ move: MOVES[event.key] });
    else if (!(press && pick(event))) return;
    event.preventDefault();
    event.stopPropagation();
  }

  // The keys work anywhere in the widget, which can be found only once this view is on the page.
  const attached = new ResizeObserver(() => {
    const panel = el.closest(".pl-widget");
    if (!panel) return;
    attached.disconnect();
    el.addEventListener("keydown", key);
    if (model.get("steps") || !panel.onkeydown) panel.onkeydown = key;
    for (const handle of panel.querySelectorAll(".noUi-handle")) {
      handle.setAttribute("aria-label", handle.closest(".widget-slider").querySelector("label").textContent || "Step");
    }
  });
  attached.observe(el);

  if (model.get("steps")) el.tabIndex = 0;
  el.addEventListener("click", pick);
  model.on("change:value", draw);
  draw();
  return () => attached.disconnect();
}

export default { render };
