// A picture to zoom, pan, click and drag on. What a click means is decided by the server.

/**
 * @typedef {[number, number]} Spot in the picture's pixels
 * @typedef {{kind: string, spots: Spot[], label?: string, group?: string, index?: number}} Shape
 * @typedef {{url: string, width: number, height: number, inked: number[], shapes: Shape[],
 *   prompt: string, taken: number | null}} Scene
 * @typedef {{serial: number, kind: string, x: number, y: number, reach: number, group?: string,
 *   index?: number}} Move
 * @typedef {{start: Spot, slip: number, reach: number, handle?: Shape, moved: boolean,
 *   to?: Spot}} Press `to` is where the handle has been dragged
 */

const MOST_ZOOM = 16;
const ZOOM_STEP = 1.8;
const MARGIN = 1.12; // room for the marks' letters about the inked part
// In screen pixels. A press that moves less than `slip` is a click, on what lies within `reach`.
const MOUSE = { slip: 5, reach: 9 };
const FINGER = { slip: 10, reach: 16 };
/** Outlines in screen pixels, about the shape's spot. @type {Record<string, string>} */
const OUTLINES = {
  point: "M-6 0a6 6 0 1 0 12 0a6 6 0 1 0 -12 0",
  mark: "M-12 0H-3M3 0H12M0 -12V-3M0 3V12",
  sent: "M-4 0H4M0 -4V4",
  nameplate: "M-8 0L0 -8L8 0L0 8Z",
};

/** @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string | number>} attributes */
function svgElement(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  return element;
}

/** @param {Shape} shape @param {number} pixel the picture's pixels to one of the screen's */
function drawn({ kind, spots, label = "" }, pixel) {
  const group = svgElement("g", { class: kind });
  if (!spots.length) return group;
  const transform = `translate(${spots[0]}) scale(${pixel})`;
  const path = svgElement("path", { d: OUTLINES[kind] ?? `M${spots.join("L")}` });
  if (kind in OUTLINES) path.setAttribute("transform", transform);
  const below = label === "A" || label === "B";
  const text = svgElement("text", { transform, x: 8, y: below ? 18 : -6, "font-size": 12 });
  text.textContent = label;
  group.append(path, text);
  return group;
}

class Canvas {
  svg = svgElement("svg", { role: "img", "aria-label": "The maker's graph" });
  image = svgElement("image");
  layer = svgElement("g");
  prompt = document.createElement("p");
  zoom = 1;
  framed = false;
  /** @type {Spot} */ middle = [0, 0];
  /** Sent, and not yet seen to be taken. @type {Move[]} */ moves = [];
  /** Where each finger is on the screen. @type {Map<number, Spot>} */ fingers = new Map();
  /** @type {Press | undefined} */ press;

  /** @param {ParentNode} parent @param {Scene} scene @param {(moves: Move[]) => void} send */
  constructor(parent, scene, send) {
    this.scene = scene;
    this.send = send;
    const bar = Object.assign(document.createElement("div"), { className: "bar" });
    this.prompt.role = "status";
    bar.append(this.prompt, this.button("−", "Zoom out", 1 / ZOOM_STEP));
    bar.append(this.button("+", "Zoom in", ZOOM_STEP));
    this.svg.append(this.image, this.layer);
    parent.append(bar, this.svg);
    this.svg.onpointerdown = (event) => this.down(event);
    this.svg.onpointermove = (event) => this.move(event);
    this.svg.onpointerup = this.svg.onpointercancel = (event) => this.up(event);
    this.svg.onwheel = (event) => {
      // A plain wheel scrolls the page. A touchpad's pinch comes as Ctrl and the wheel.
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY / 200), this.spotAt([event.clientX, event.clientY]));
    };
    new ResizeObserver(() => this.draw()).observe(this.svg);
  }

  /** @param {string} text @param {string} title @param {number} factor */
  button(text, title, factor) {
    const onclick = () => this.zoomBy(factor, this.middle);
    const looks = { textContent: text, title, ariaLabel: title, onclick };
    return Object.assign(document.createElement("button"), looks);
  }

  /** @param {Scene} scene */
  show(scene) {
    if (this.image.getAttribute("href") !== scene.url) {
      const { url: href, width, height } = scene;
      const image = svgElement("image", { href, width, height });
      this.image.replaceWith(image);
      Object.assign(this, { image, framed: false });
      this.svg.style.aspectRatio = `${width} / ${height}`;
    }
    this.scene = scene;
    this.moves = this.moves.filter((move) => move.serial > (scene.taken ?? 0));
    this.prompt.textContent = scene.prompt;
    this.draw();
  }

  get pixel() {
    const { width, height } = this.svg.getBoundingClientRect();
    return Math.max(this.scene.width / (width || 1), this.scene.height / (height || 1)) / this.zoom;
  }

  /** @param {Spot} onScreen @returns {Spot} */
  spotAt([x, y]) {
    const spot = new DOMPoint(x, y).matrixTransform(this.svg.getScreenCTM()?.inverse());
    return [spot.x, spot.y];
  }

  /** @param {number} factor @param {Spot} still the spot that stays where it is */
  zoomBy(factor, [x, y]) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1), MOST_ZOOM);
    const shrink = this.zoom / zoom;
    this.middle = [x + (this.middle[0] - x) * shrink, y + (this.middle[1] - y) * shrink];
    this.zoom = zoom;
    this.draw();
  }

  /** Start without the page's blank margins, once the picture has a size on the screen. */
  frame() {
    const { width, height } = this.svg.getBoundingClientRect();
    if (!width) return;
    const [left, top, right, bottom] = this.scene.inked;
    const wanted = MARGIN * Math.max((right - left) / width, (bottom - top) / height);
    this.zoom = Math.min(Math.max((this.pixel * this.zoom) / wanted, 1), MOST_ZOOM);
    this.middle = [(left + right) / 2, (top + bottom) / 2];
    this.framed = true;
  }

  draw() {
    if (!this.framed) this.frame();
    const [[x, width], [y, height]] = [this.scene.width, this.scene.height].map((size, side) => {
      const half = size / this.zoom / 2;
      this.middle[side] = Math.min(Math.max(this.middle[side], half), size - half);
      return [this.middle[side] - half, 2 * half];
    });
    this.svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    /** @type {Shape[]} */
    const sent = this.moves.map((move) => ({ kind: "sent", spots: [[move.x, move.y]] }));
    const pixel = this.pixel;
    const { handle, to } = this.press ?? {};
    const shapes = this.scene.shapes.map((one) =>
      to && one.group === handle?.group && one.index === handle?.index
        ? { ...one, spots: [to] }
        : one,
    );
    this.layer.replaceChildren(...[...shapes, ...sent].map((one) => drawn(one, pixel)));
  }

  /** @param {PointerEvent} event */
  down(event) {
    if (event.button) return;
    this.svg.setPointerCapture(event.pointerId);
    /** @type {Spot} */
    const start = [event.clientX, event.clientY];
    this.fingers.set(event.pointerId, start);
    const [x, y] = this.spotAt(start);
    const pointer = event.pointerType === "touch" ? FINGER : MOUSE;
    const [slip, reach] = [pointer.slip, pointer.reach * this.pixel];
    const away = (/** @type {Shape} */ { spots }) => Math.hypot(spots[0][0] - x, spots[0][1] - y);
    const near = this.scene.shapes.filter((shape) => shape.group && away(shape) < reach);
    const handle = near.sort((a, b) => away(a) - away(b))[0];
    this.press = this.fingers.size === 1 ? { start, slip, reach, handle, moved: false } : undefined;
  }

  /** @param {PointerEvent} event */
  move(event) {
    const before = this.fingers.get(event.pointerId);
    if (!before) return;
    /** @type {Spot} */
    const now = [event.clientX, event.clientY];
    const apart = (/** @type {Spot} */ a, /** @type {Spot} */ b) =>
      Math.hypot(a[0] - b[0], a[1] - b[1]);
    if (this.press) this.press.moved ||= apart(this.press.start, now) > this.press.slip;
    if (this.press?.moved === false) return;
    this.fingers.set(event.pointerId, now);
    const other = [...this.fingers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) this.zoomBy(apart(now, other) / (apart(before, other) || 1), this.spotAt(other));
    else if (this.press?.handle) {
      // It moves as far as the finger does, so it can be held by its edge and stay in sight.
      const [[x, y], { start }] = [this.press.handle.spots[0], this.press];
      this.press.to = [x + (now[0] - start[0]) * this.pixel, y + (now[1] - start[1]) * this.pixel];
    } else for (const side of [0, 1]) this.middle[side] -= (now[side] - before[side]) * this.pixel;
    this.draw();
  }

  /** @param {PointerEvent} event */
  up(event) {
    const press = this.press;
    this.fingers.delete(event.pointerId);
    this.press = undefined;
    if (press && event.type === "pointerup" && (press.to || !press.moved)) this.finish(press);
    this.draw();
  }

  /** @param {Press} press */
  finish({ start, reach, handle, to }) {
    const [x, y] = to ?? this.spotAt(start);
    const { width, height, taken } = this.scene;
    if (taken === null || x < 0 || y < 0 || x > width || y > height) return;
    if (handle && to) handle.spots = [to];
    const serial = (this.moves.at(-1)?.serial ?? taken) + 1;
    const { group, index } = handle ?? {};
    this.moves.push({ serial, kind: to ? "drag" : "click", x, y, reach, group, index });
    // All are sent each time, as Streamlit keeps only the last of several quick changes.
    this.send([...this.moves]);
  }
}

/** Called by Streamlit whenever the scene changes.
 * @param {{data: Scene, parentElement: ParentNode & {canvas?: Canvas},
 *   setStateValue: (name: string, value: unknown) => void}} component */
export default function ({ data, parentElement, setStateValue }) {
  const send = (/** @type {Move[]} */ moves) => setStateValue("moves", moves);
  parentElement.canvas ??= new Canvas(parentElement, data, send);
  parentElement.canvas.send = send;
  parentElement.canvas.show(data);
}
