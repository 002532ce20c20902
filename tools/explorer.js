// Controls for the frames that tools/frames.py recorded. They form a tree with a level for each
// control, and a level whose only option is `null` has no use at the settings above it.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A control: its element, the option that the reader wants, and a way to show the options on offer.
function makeControl({ label, kind, start }, changed) {
  const type = kind === "slider" ? "range" : "checkbox";
  const input = kind === "menu" ? element("select") : element("input", { type });
  const readout = element("span", { ariaHidden: "true" });
  const control = { box: element("label", {}, label, input, readout), wanted: start };
  let offered = [];
  input.ariaLabel = label;
  input.addEventListener("input", () => {
    control.wanted = offered[Number(kind === "checkbox" ? input.checked : input.value)];
    changed();
  });
  control.show = (options, chosen) => {
    if (kind === "menu" && String(options) !== String(offered)) {
      input.replaceChildren(...options.map((text, k) => new Option(text, k)));
    }
    offered = options;
    control.box.hidden = options[0] === null;
    input.disabled = options.length === 1;
    if (kind === "slider") {
      input.max = options.length - 1;
      input.ariaValueText = readout.textContent = options[chosen];
    }
    if (kind === "checkbox") input.checked = chosen === 1;
    else input.value = chosen;
  };
  return control;
}

function startExplorer(box) {
  const recording = JSON.parse(box.querySelector("script").textContent);
  const [width, height] = recording.size;
  const picture = element("img", { width, height });
  const caption = element("div", { role: "status" });
  const controls = recording.controls.map((described) => makeControl(described, show));

  function show() {
    let node = recording.tree;
    for (const control of controls) {
      const options = node.options.map(([text]) => text);
      const found = options.indexOf(control.wanted);
      const chosen = found < 0 ? options.length - 1 : found;
      control.show(options, chosen);
      node = node.options[chosen][1];
    }
    caption.innerHTML = node.caption; // the explorer has escaped it
    picture.src = `${box.dataset.folder}/${node.image}`;
    picture.alt = caption.textContent;
  }

  const row = element("div", { className: "controls" }, ...controls.map((control) => control.box));
  box.prepend(row, picture, caption);
  show();
}

addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".explorer").forEach(startExplorer);
});
