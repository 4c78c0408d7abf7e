// Fits each slide to the screen, makes a fragment of each frame of a widget, and starts reveal.js.
const ROOM = 648; // the height in pixels that deck.css leaves for content
const LARGEST = 30, READABLE = 21, SMALLEST = 8; // type sizes: below READABLE, a slide is cut in two if it can be
const players = new Map([...document.querySelectorAll(".pl-frames")].map((el) => [el, openFrames(el)]));

const overflows = (content) => content.offsetHeight > ROOM || content.scrollWidth > content.clientWidth + 1;
const decoded = (element) => Promise.allSettled([...element.querySelectorAll("img")].map((img) => img.decode()));

const playersIn = (content) => [...players].filter(([element]) => content.contains(element)).map((pair) => pair[1]);

// Show a widget's frames in turn, and return what `look` makes of each.
async function eachFrame(player, look) {
  const found = [];
  for (let index = 0; index < player.length; index++) {
    player.show(index);
    await decoded(player.stage);
    found.push(look(index));
  }
  return found;
}

// Choose the largest type at which the content fits, and return its size.
async function fit(content) {
  let size = LARGEST;
  content.style.fontSize = `${size}px`;
  // One long line of code should not shrink all that is round it.
  for (const code of content.querySelectorAll(".highlight pre")) {
    for (let px = 22; code.scrollWidth > code.clientWidth && px >= 14; px--) code.style.fontSize = `min(.74em, ${px}px)`;
  }
  // Nor should a widget's few tallest frames, which fitFrames shrinks by themselves.
  for (const player of playersIn(content)) {
    const heights = await eachFrame(player, (index) => [player.stage.offsetHeight, index]);
    player.show(heights.sort((a, b) => a[0] - b[0])[Math.floor(0.8 * player.length)][1]);
    await decoded(player.stage);
  }
  while (overflows(content) && size > SMALLEST) content.style.fontSize = `${--size}px`;
  return size;
}

// Give each widget a fixed height, so that nothing under it jumps, and find the scale at which each frame fits.
async function fitFrames(content) {
  for (const player of playersIn(content)) {
    const { stage } = player, room = stage.offsetHeight + Math.max(ROOM - content.offsetHeight, 0);
    let tallest = 0;
    player.scales = await eachFrame(player, () => {
      const tooLarge = () => stage.offsetHeight > room || stage.scrollWidth > stage.clientWidth + 1;
      let percent = 100;
      do stage.style.fontSize = `${percent}%`;
      while (tooLarge() && (percent -= 5) > 20);
      tallest = Math.max(tallest, stage.offsetHeight);
      return stage.style.fontSize;
    });
    stage.style.height = `${tallest}px`;
  }
}

// Let still pictures take up the room that is left, so long as nothing in them has to move to another line.
function enlarge(content) {
  for (const picture of content.querySelectorAll(".output > .pl:has(img, table)")) {
    const shape = () => picture.offsetHeight / parseFloat(getComputedStyle(picture).fontSize);
    const before = shape();
    for (const scale of picture.querySelector("img") ? [1.3, 1.15, 1, ""] : [1, ""]) {
      picture.style.setProperty("--scale", scale);
      if (!overflows(content) && shape() < 1.03 * before) break;
    }
  }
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
      for (let index = 1; index < players.get(element).length; index++) {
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
    player.stage.style.fontSize = player.scales[index];
    if (player.length > 1) element.dataset.step = `step ${index} of ${player.length - 1}`;
  }
}

async function start() {
  await MathJax.startup.promise;
  await decoded(document.body);
  // The speaker's window lacks MathJax's styles, so it would show this hidden copy of each formula as well.
  for (const copy of document.querySelectorAll("aside.notes mjx-assistive-mml")) copy.remove();
  let heading = "";
  for (let section = document.querySelector(".slides > section"); section; section = section.nextElementSibling) {
    while ((await fit(section.firstChild)) < READABLE && cutInTwo(section));
    const own = section.firstChild.querySelector("h1, h2");
    section.dataset.heading = own ? "" : heading;
    heading = own?.textContent ?? heading;
    await fitFrames(section.firstChild);
    enlarge(section.firstChild);
    addFragments(section);
  }
  for (const event of ["ready", "slidechanged", "fragmentshown", "fragmenthidden"]) Reveal.on(event, showFrames);
  const turn = (by) => () => Reveal.slide(Math.max(Reveal.getIndices().h + by, 0), 0, -1);
  await Reveal.initialize({
    width: 1280, height: 720, margin: 0, maxScale: 4, center: false, controls: false, hash: true,
    transition: "none", navigationMode: "linear", slideNumber: "c/t", scrollActivationWidth: null,
    pdfSeparateFragments: false, keyboard: { 38: turn(-1), 40: turn(1) }, plugins: [RevealNotes],
  });
  Reveal.addKeyBinding({ keyCode: 78, key: "N", description: "Notes beside the slide" }, () => {
    Reveal.configure({ showNotes: !Reveal.getConfig().showNotes });
    Reveal.layout();
  });
  Reveal.registerKeyboardShortcut("&#8593;  /  &#8595;", "Previous or next slide, skipping steps");
}

start();
