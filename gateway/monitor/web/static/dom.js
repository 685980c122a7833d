// Views are trees of plain values, and `draw` makes the document match one. Text only ever
// becomes a text node or an attribute's value, so no name or cause can turn into markup.

const SVG = "http://www.w3.org/2000/svg";
const drawn = new WeakMap();

/** `h("td.wire", {title}, ...children)`. The attributes are optional; false and null are skipped. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const given = rest[0]?.constructor === Object && !rest[0].tag ? rest.shift() : {};
  const names = [...classes, given.class].filter(Boolean).join(" ");
  return { tag, attributes: { ...given, class: names || null }, children: nodes(rest) };
}

/** Changes only what differs, so that a selection, the focus and the scroll outlast it. */
export function draw(parent, ...children) {
  patch(parent, nodes(children));
}

export const part = (id) => document.getElementById(id);

const absent = (value) => value === null || value === undefined || value === false;

function nodes(children) {
  const present = children.flat(Infinity).filter((child) => !absent(child));
  return present.map((child) => (child.tag ? child : String(child)));
}

function patch(parent, children) {
  let node = parent.firstChild;
  for (const child of children) {
    if (!node || drawn.get(node)?.tag !== child.tag) {
      const made = create(parent, child);
      node ? node.replaceWith(made) : parent.append(made);
      node = made;
    }
    if (child.tag) update(node, child);
    else if (node.data !== child) node.data = child;
    node = node.nextSibling;
  }
  while (node) {
    const next = node.nextSibling;
    node.remove();
    node = next;
  }
}

function create(parent, { tag }) {
  if (!tag) return document.createTextNode("");
  const drawing = tag === "svg" || parent.namespaceURI === SVG;
  return drawing ? document.createElementNS(SVG, tag) : document.createElement(tag);
}

function update(node, view) {
  const before = drawn.get(node)?.attributes ?? {};
  for (const name in { ...before, ...view.attributes }) {
    const value = view.attributes[name];
    if (name.startsWith("on")) node[name] = value;
    else if (value === before[name]) continue;
    else if (absent(value)) node.removeAttribute(name);
    else node.setAttribute(name, value);
  }
  drawn.set(node, view);
  patch(node, view.children);
}
