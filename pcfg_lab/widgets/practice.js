// The boxes of a practice problem. Every edit goes to the kernel at once, and nothing overwrites what was typed.
const SIGNS = { right: "✓ right", wrong: "✗ wrong", follows: "↳ follows", blank: "? to do" };

function render({ model, el }) {
  el.classList.add("pl-screen", "pl-form");
  el.innerHTML = model.get("value");
  const boxes = new Map([...el.querySelectorAll("textarea")].map((box) => [box.name, box]));
  const typedIn = new Set();

  function grow(box) {
    box.style.height = "";
    if (box.scrollHeight > box.clientHeight) box.style.height = `${box.scrollHeight + 4}px`;
  }

  function mark(box, state) {
    box.parentElement.dataset.state = state ?? "";
    box.nextElementSibling.textContent = SIGNS[state] ?? "";
    box.setAttribute("aria-invalid", state === "wrong");
  }

  function showTexts() {
    for (const [name, box] of boxes) {
      if (!typedIn.has(name)) box.value = model.get("texts")[name] ?? "";
      grow(box);
    }
  }

  const showMarks = () => boxes.forEach((box, name) => mark(box, model.get("marks")[name]));

  function underline(box, on) {
    const [i, j] = box.closest("[data-span]")?.dataset.span.split(" ").map(Number) ?? [];
    el.querySelectorAll(".pl-chart th").forEach((word, k) => word.classList.toggle("pl-covered", on && i <= k && k < j));
  }

  function advance({ from, to }) {
    if (document.activeElement === boxes.get(from)) boxes.get(to)?.focus();
  }

  for (const [name, box] of boxes) {
    box.addEventListener("input", () => {
      typedIn.add(name);
      grow(box);
      mark(box);
      model.send({ edit: name, text: box.value });
    });
    box.addEventListener("keydown", (event) => {
      const checks = "lines" in box.dataset ? event.ctrlKey || event.metaKey || event.shiftKey : true;
      if (event.key !== "Enter" || event.isComposing || !checks) return;
      event.preventDefault();
      event.stopPropagation();
      model.send({ enter: name });
    });
    box.addEventListener("focus", () => underline(box, true));
    box.addEventListener("blur", () => underline(box, false));
  }
  const resizing = new ResizeObserver(() => requestAnimationFrame(() => boxes.forEach(grow)));
  resizing.observe(el);
  model.on("change:texts", showTexts);
  model.on("change:marks", showMarks);
  model.on("msg:custom", advance);
  showTexts();
  showMarks();
  return () => resizing.disconnect();
}

export default { render };
