// Shows the frames that walkthrough.pack has put in an element.
function openFrames(element) {
  const { pieces, frames } = JSON.parse(element.querySelector("script").textContent);
  const stage = element.querySelector(".pl-stage");
  return {
    stage,
    length: frames.length,
    show(index) {
      if (element.dataset.frame === String(index)) return;
      element.dataset.frame = index;
      stage.innerHTML = frames[index].map((piece) => pieces[piece]).join("");
    },
  };
}
