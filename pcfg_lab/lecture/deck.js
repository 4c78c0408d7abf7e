// Fits each slide to the screen, makes a fragment of each frame of a widget, and starts reveal.js.
const ROOM = 648; // the height in pixels that deck.css leaves for content
const LARGEST = 30, READABLE = 21, SMALLEST = 8; // type sizes: below READABLE, a slide is cut in two if it can be
const players = new Map([...document.querySelectorAll(".pl-frames")].map((el) => [el, openFrames(el)]));

const decoded = (element) => Promise.allSettled([...element.querySelectorAll("img")].map((img) => img.decode()));

// Leave a widget at its tallest frame, so that what fits that frame fits them all.
async function showTallest(player) {
  let tallest = 0, height = 0;
  for (let index = 0; index < player.length; index++) {
    player.show(index);
    await decoded(player.stage);
    if (player.stage.offsetHeight > height) [tallest, height] = [index, player.stage.offsetHeight];
  }
  player.show(tallest);
  await decoded(player.stage);
}

// Choose the largest type at which the content fits, and return its size.
async function fit(content) {
  const own = [...players].filter(([element]) => content.contains(element));
  const overflows = () => content.offsetHeight > ROOM || content.scrollWidth > content.clientWidth + 1;
  let size = LARGEST;
  content.style.fontSize = `${size}px`;
  for (let settled = false; !settled; ) {
    for (const [, player] of own) await showTallest(player);
    settled = true; // unless the type shrinks: then lines wrap anew, and another frame may be the tallest
    for (; overflows() && size > SMALLEST; settled = false) content.style.fontSize = `${--size}px`;
  }
  return size;
}

// Move cells to a new slide, at the boundary that leaves the two most nearly equal. A heading is never left alone.
function cutInTwo(section) {
  const cells = [...section.firstChild.children];
  const first = cells[0].querySelector(":scope > :not(h1, h2, h3)") ? 1 : 2;
  if (cells.length <= first) return false;
  const middle = cells[0].offsetTop + section.firstChild.offsetHeight / 2;
  const distance = (cell) => Math.abs(cell.offsetTop - middle);
  const cut = cells.slice(first).reduce((best, cell) => (distance(cell) < distance(best) ? cell : best));
  const next = section.cloneNode();
  next.append(section.firstChild.cloneNode());
  next.firstChild.append(...cells.slice(cells.indexOf(cut)));
  next.append(...[...section.querySelectorAll("aside.notes")].map((notes) => notes.cloneNode(true)));
  next.dataset.continued = "";
  delete cut.dataset.waits;
  section.after(next);
  return true;
}

// A cell that continues a fragment appears with it. A widget's frames follow its cell.
function addFragments(section) {
  let step = -1;
  const fragment = (element) => {
    element.classList.add("fragment");
    element.dataset.fragmentIndex = step;
  };
  for (const cell of section.firstChild.children) {
    if ("waits" in cell.dataset) step++;
    if (step >= 0 && ("waits" in cell.dataset || cell.previousSibling?.matches(".fragment"))) fragment(cell);
    for (const element of cell.querySelectorAll(".pl-frames")) {
      const { stage, length } = players.get(element);
      stage.style.minHeight = `${stage.offsetHeight}px`;
      for (let index = 1; index < length; index++) {
        step++;
        fragment(element.appendChild(document.createElement("span")));
      }
    }
  }
}

function showFrames() {
  for (const [element, player] of players) {
    const index = element.querySelectorAll(":scope > .fragment.visible").length;
    player.show(index);
    if (player.length > 1) element.dataset.step = `step ${index} of ${player.length - 1}`;
  }
}

async function start() {
  await MathJax.startup.promise;
  await decoded(document.body);
  let heading = "";
  for (let section = document.querySelector(".slides > section"); section; section = section.nextElementSibling) {
    while ((await fit(section.firstChild)) < READABLE && cutInTwo(section));
    const own = section.firstChild.querySelector("h1, h2");
    section.dataset.heading = own ? "" : heading;
    heading = own?.textContent ?? heading;
    addFragments(section);
  }
  for (const event of ["ready", "slidechanged", "fragmentshown", "fragmenthidden"]) Reveal.on(event, showFrames);
  const turn = (by) => () => Reveal.slide(Math.max(Reveal.getIndices().h + by, 0), 0, -1);
  await Reveal.initialize({
    width: 1280, height: 720, margin: 0, maxScale: 4, center: false, controls: false, hash: true,
    transition: "none", navigationMode: "linear", slideNumber: "c/t", scrollActivationWidth: null,
    pdfSeparateFragments: false, keyboard: { 38: turn(-1), 40: turn(1) }, plugins: [RevealNotes],
  });
  Reveal.addKeyBinding({ keyCode: 78, key: "N", description: "Notes beside the slide" }, () =>
    Reveal.configure({ showNotes: !Reveal.getConfig().showNotes }),
  );
  Reveal.registerKeyboardShortcut("&#8593;  /  &#8595;", "Previous or next slide, skipping steps");
}

start();
