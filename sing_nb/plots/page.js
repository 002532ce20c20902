// The controls of the page that html.py writes. Users' text goes into textContent, never into HTML.
const byId = (id) => document.getElementById(id);
const graph = JSON.parse(byId("graph").textContent);
const [find, count, panel] = ["find", "count", "panel"].map(byId);
panel.classList.toggle("wide", graph.links.some((link) => link.shape));

const views = await Bokeh.embed.embed_item(graph.plot, "plot");
const model = (name) => Bokeh.documents[0].get_model_by_name(name);
const [plot, nodes, links, text] = ["plot", "nodes", "links", "text"].map(model);
const view = views.get_one(plot);
const opacities = [...links.data.opacity];
const fills = [...nodes.data.fill];
const FADED = 0.12;
const REACH = 6; // pixels within which a click hits
let picked = {}; // {node} or {link}, as a position

const shownLinks = () => [...Array(graph.marks + count.valueAsNumber).keys()];
const pixels = (x, y) => [view.frame.x_scale.compute(x), view.frame.y_scale.compute(y)];
const scale = () => view.frame.bbox.width / (plot.x_range.end - plot.x_range.start);

function add(tag, content, action) {
  const element = panel.appendChild(document.createElement(tag));
  element.textContent = content;
  element.onclick = action;
  return element;
}

function describe(tip) {
  const [title, ...figures] = tip.split("\n");
  add("h2", title);
  add("p", figures.join("\n"));
}

function fillPanel(active) {
  panel.replaceChildren();
  if ("node" in picked) {
    describe(nodes.data.tip[picked.node]);
    add("h2", active.length ? "Links, the surest first" : "No links are on show");
    for (const link of active) {
      const button = add("button", links.data.tip[link].split("\n")[0], () => pick({ link }));
      button.style.borderLeftColor = links.data.colour[link];
      if (link < graph.marks) button.textContent += ` (${links.data.tip[link].split("\n")[1]})`;
    }
  } else if ("link" in picked) {
    describe(links.data.tip[picked.link]);
    const { shape } = graph.links[picked.link];
    const picture = { src: `data:image/png;base64,${shape}`, alt: "The shape of this dependence" };
    if (shape) Object.assign(add("img", ""), picture);
  } else {
    add("p", "Click a node to see its neighbours, or an edge for its figures. Scroll to zoom, and drag to move.");
    graph.keys.forEach((key, node) => {
      const name = graph.names[node];
      add("button", name.startsWith(`${key}: `) ? name : `${key}: ${name}`, () => pick({ node }));
    });
  }
}

// Links are ordered by their probability, or, in a result that has none, by their p-value.
function weakest(link) {
  const figure = (label) => links.data.tip[link]?.match(new RegExp(`^${label}: (.*)$`, "m"))?.[1];
  if (figure("probability")) return `, probability ≥ ${figure("probability")}`;
  return figure("p_value") ? `, p ≤ ${figure("p_value")}` : "";
}

function show() {
  const shown = shownLinks();
  const isAll = !("node" in picked || "link" in picked);
  const active = shown.filter((k) => k === picked.link || graph.links[k].ends.includes(picked.node));
  const near = new Set([picked.node, ...active.flatMap((k) => graph.links[k].ends)]);
  const isLit = (node) => isAll || near.has(node);
  const lit = new Set(active);
  model("kept").indices = shown;
  links.data = { ...links.data, opacity: opacities.map((own, k) => (isAll ? own : lit.has(k) ? 1 : FADED * own)) };
  nodes.data = {
    ...nodes.data,
    opacity: fills.map((_, node) => (isLit(node) ? 1 : 2 * FADED)),
    fill: fills.map((own, node) => (isLit(node) ? own : "white")),
  };
  byId("shown").value = `${count.value} of ${count.max} links${weakest(shown.at(-1))}`;
  fillPanel(active);
}

function pick(choice) {
  picked = choice;
  byId("tip").hidden = true; // the panel now says the same, and hides nothing
  show();
  // In Jupyter, the explorer around this page draws the shape of the link.
  if ("link" in choice && parent !== window) {
    const { ends, lag } = graph.links[choice.link];
    parent.postMessage({ link: [...ends, lag] }, "*");
  }
}

function distanceToLink(link, x, y) {
  const points = links.data.xs[link].map((each, k) => pixels(each, links.data.ys[link][k]));
  const distances = points.slice(1).map(([bx, by], k) => {
    const [ax, ay] = points[k];
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
    const share = Math.min(Math.max(along, 0), 1);
    return Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y);
  });
  return Math.min(...distances);
}

function under(x, y) {
  const node = graph.halves.findIndex(([across, down], k) => {
    const [nx, ny] = pixels(nodes.data.x[k], nodes.data.y[k]);
    return Math.abs(nx - x) <= Math.max(across * scale(), 4) && Math.abs(ny - y) <= Math.max(down * scale(), 4);
  });
  if (node >= 0) return { node };
  const distances = shownLinks().map((link) => distanceToLink(link, x, y));
  const nearest = distances.reduce((least, each) => Math.min(least, each), REACH);
  return nearest < REACH ? { link: distances.indexOf(nearest) } : {};
}

function listen(type, action) {
  const relay = ({ clientX, clientY }) => {
    const { left, top } = byId("plot").getBoundingClientRect();
    if (view.frame.bbox.contains(clientX - left, clientY - top)) action(clientX - left, clientY - top);
  };
  byId("plot").addEventListener(type, relay, { capture: true });
}

function hover(x, y) {
  const { node, link } = under(x, y);
  const [tip, area] = [byId("tip"), byId("plot")];
  tip.textContent = nodes.data.tip[node] ?? links.data.tip[link] ?? "";
  tip.hidden = !tip.textContent;
  tip.style.left = `${x + 14}px`;
  tip.style.top = `${Math.min(y + 14, area.clientHeight - tip.offsetHeight)}px`;
}

// Text grows with its node. Bare dots get their names once there is room for them.
function fitText() {
  const em = graph.em * scale();
  const size = graph.bare ? (em > 7 ? 12 : 0) : Math.min(em, 40);
  text.setv({ text_font_size: { value: `${size.toFixed(1)}px` }, y_offset: { value: graph.bare ? -em - 8 : 0 } });
}

function bringIntoView(node) {
  const zoom = Math.min((graph.em * scale()) / 10, 1);
  for (const [range, centre] of [[plot.x_range, nodes.data.x[node]], [plot.y_range, nodes.data.y[node]]]) {
    if (zoom > 0.75 && range.start < centre && centre < range.end) continue;
    const half = ((range.end - range.start) * zoom) / 2;
    range.have_updated_interactively = true; // or Bokeh would fit the range to the data again
    range.setv({ start: centre - half, end: centre + half });
  }
}

find.oninput = () => {
  const wanted = find.value.trim().toLowerCase();
  const names = graph.names.map((name) => name.toLowerCase());
  const node = names.includes(wanted) ? names.indexOf(wanted) : names.findIndex((name) => name.includes(wanted));
  pick(wanted && node >= 0 ? { node } : {});
  if (wanted && node >= 0) bringIntoView(node);
  else if (wanted) panel.firstChild.textContent = "No variable has such a name.";
};
count.max = graph.links.length - graph.marks;
count.value = count.max;
count.oninput = show;
// Bokeh's own "tap" misses a slow click, and a quick second one.
let pressed = [NaN, NaN];
listen("pointerdown", (x, y) => (pressed = [x, y]));
listen("pointerup", (x, y) => Math.hypot(x - pressed[0], y - pressed[1]) < REACH && pick(under(x, y)));
listen("pointermove", hover);
byId("plot").onpointerleave = () => (byId("tip").hidden = true);
for (const signal of [plot.x_range.change, plot.properties.inner_width.change]) signal.connect(fitText);
await view.ready;
fitText();
show();
