// The tools of each failure, and the filter.

const BLINK_MILLISECONDS = 450;
const CLICK_ZOOM = 8;

class Viewer {
  constructor(section) {
    this.section = section;
    this.pictures = section.querySelector(".pictures");
    this.reference = section.querySelector("img[alt=Reference]");
    this.actual = section.querySelector("img[alt=Actual]");
    this.pictures.before(document.querySelector("#tools").content.cloneNode(true));
    this.zoom = section.querySelector(".zoom");
    this.wipe = section.querySelector(".wipe input");
    // The point of the picture that is in the middle of each frame, in pixels.
    this.focus = [0, 0];

    for (const button of section.querySelectorAll("button")) {
      button.disabled = !this.reference && button.value !== "sides";
      button.onclick = () => this.show(button.value);
    }
    this.zoom.onchange = () => this.resize();
    this.wipe.oninput = () => this.moveWipe();
    section.addEventListener("pointermove", event => this.point(event));
    section.addEventListener("click", event => this.zoomIn(event));
    section.addEventListener("scroll", event => this.follow(event.target), true);
  }

  show(view) {
    for (const button of this.section.querySelectorAll("button")) button.ariaPressed = button.value === view;
    clearInterval(this.blinker);
    this.overlay?.remove();
    this.overlay = undefined;
    this.pictures.hidden = view !== "sides";
    this.wipe.parentElement.hidden = view !== "wipe";
    if (view !== "sides") this.addOverlay(view);
    this.resize();
  }

  addOverlay(view) {
    const make = (tag, className) => Object.assign(document.createElement(tag), { className });
    const caption = make("figcaption", "");
    const frame = make("div", "frame");
    const layers = make("div", view === "wipe" ? "layers wiping" : "layers");
    const top = this.actual.cloneNode();
    layers.append(this.reference.cloneNode(), top);
    frame.append(layers);
    this.overlay = make("figure", "overlay");
    this.overlay.append(caption, frame);
    this.pictures.after(this.overlay);

    if (view === "wipe") {
      caption.textContent = "Reference on the left, actual on the right";
      this.moveWipe();
      return;
    }
    caption.textContent = "Actual";
    this.blinker = setInterval(() => {
      const wasHidden = top.style.opacity === "0";
      top.style.opacity = wasHidden ? "1" : "0";
      caption.textContent = wasHidden ? "Actual" : "Reference";
    }, BLINK_MILLISECONDS);
  }

  moveWipe() {
    this.overlay.style.setProperty("--wipe", `${this.wipe.value}%`);
  }

  frames() {
    return [...(this.overlay ?? this.pictures).querySelectorAll(".frame:has(img)")];
  }

  // All pictures get one scale, so that two of different sizes can be compared.
  resize() {
    const originals = [...this.pictures.querySelectorAll("img")];
    const width = Math.max(...originals.map(image => image.naturalWidth));
    const height = Math.max(...originals.map(image => image.naturalHeight));
    const frames = this.frames();
    const fitted = Math.min(frames[0].offsetWidth / width, 0.74 * innerHeight / height);
    this.scale = Number(this.zoom.value) || fitted;
    for (const image of frames.flatMap(frame => [...frame.querySelectorAll("img")])) {
      const original = originals.find(candidate => candidate.alt === image.alt);
      image.style.width = `${original.naturalWidth * this.scale}px`;
      image.style.height = `${original.naturalHeight * this.scale}px`;
    }
    for (const frame of frames) {
      const [x, y] = this.focus;
      frame.scrollTo(x * this.scale - frame.clientWidth / 2, y * this.scale - frame.clientHeight / 2);
    }
  }

  follow(leader) {
    if (!leader.classList.contains("frame")) return;
    const middle = [leader.scrollLeft + leader.clientWidth / 2, leader.scrollTop + leader.clientHeight / 2];
    this.focus = middle.map(distance => distance / this.scale);
    for (const frame of this.frames()) {
      if (frame !== leader) frame.scrollTo(leader.scrollLeft, leader.scrollTop);
    }
  }

  // The pixel under the pointer, if that is over a picture.
  pixelOf(event) {
    if (!(event.target instanceof HTMLImageElement)) return undefined;
    const box = event.target.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top].map(distance => Math.max(Math.floor(distance / this.scale), 0));
  }

  async point(event) {
    const pixel = this.pixelOf(event);
    if (!pixel) return;
    const [reference, actual] = await Promise.all([this.reference, this.actual].map(image => valuesAt(image, ...pixel)));
    this.section.querySelector(".values").value = `(${pixel.join(", ")})   reference ${reference}   actual ${actual}`;
  }

  zoomIn(event) {
    const pixel = this.pixelOf(event);
    if (!pixel) return;
    this.focus = pixel;
    const closer = [...this.zoom.options].find(option => option.value >= Math.max(2 * this.scale, CLICK_ZOOM));
    this.zoom.value = this.zoom.value === "" ? closer?.value ?? "" : "";
    this.resize();
  }
}

function addFilter(viewers) {
  const search = document.querySelector("#search");
  const input = search.querySelector("input");
  const textOf = ({ section }) => [...section.querySelectorAll("h2, p")].map(line => line.textContent).join("\n");
  search.hidden = viewers.length === 0;
  input.oninput = () => {
    const words = input.value.toLowerCase().split(/\s+/);
    const shown = viewers.filter(viewer => words.every(word => textOf(viewer).toLowerCase().includes(word)));
    for (const viewer of viewers) viewer.section.hidden = !shown.includes(viewer);
    for (const viewer of shown) viewer.resize();
    search.querySelector("output").value = input.value ? `${shown.length} of ${viewers.length}` : "";
  };
}

const viewers = [...document.querySelectorAll("section")].map(section => new Viewer(section));
addFilter(viewers);
// The sizes of the pictures are known only once they have loaded.
for (const event of ["load", "resize"]) {
  addEventListener(event, () => viewers.forEach(viewer => viewer.resize()));
}
