import { make } from "./dom.js";

/** So much is drawn beyond each edge, so that values are there before a rung comes into sight. */
const SPARE_PIXELS = 400;

/** A drawing of which only the rungs in sight exist. */
export class Strips {
  #box;
  #sheet = make("div", { className: "paper" });
  #onMade;
  /** @type {import("./types.js").Drawing | undefined} */
  #drawing;
  /** Where each strip starts, and where the last one ends. */
  #tops = [0];
  /** @type {Map<number, SVGSVGElement>} */
  #shown = new Map();

  /**
   * @param {HTMLElement} box the element that scrolls
   * @param {(strip: SVGSVGElement, index: number) => void} onMade
   */
  constructor(box, onMade) {
    this.#box = box;
    this.#onMade = onMade;
    box.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(box);
  }

  /**
   * Makes every strip anew. Another instance of the same drawing stays at the same rung.
   * @param {import("./types.js").Drawing} drawing
   */
  reset(drawing) {
    if (drawing !== this.#drawing || !this.#sheet.isConnected) {
      this.#box.replaceChildren(this.#sheet);
      this.#box.scrollTo(0, 0);
    }
    this.#drawing = drawing;
    let top = 0;
    this.#tops = [0, ...drawing.strips.map(({ height }) => top += height)];
    this.#shown.clear();
    this.#sheet.replaceChildren();
    this.#sheet.style.width = `${drawing.width}px`;
    this.#sheet.style.height = `${top}px`;
    this.#draw();
  }

  /**
   * Scrolls to a strip, and returns it.
   * @param {number} index
   */
  reveal(index) {
    this.#box.scrollTop = Number(this.#tops[index]) - this.#box.clientHeight / 4;
    this.#draw();
    return this.#shown.get(index);
  }

  #draw() {
    const drawing = this.#drawing;
    if (!drawing) {
      return;
    }
    const from = this.#box.scrollTop - SPARE_PIXELS;
    const to = this.#box.scrollTop + this.#box.clientHeight + SPARE_PIXELS;
    drawing.strips.forEach(({ height, svg }, index) => {
      const top = Number(this.#tops[index]);
      if (top + height < from || top > to) {
        this.#shown.get(index)?.remove();
        this.#shown.delete(index);
      } else if (!this.#shown.has(index)) {
        const size = `width="${drawing.width}" height="${height}"`;
        const whole = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${svg}</svg>`;
        const parsed = new DOMParser().parseFromString(whole, "image/svg+xml").documentElement;
        const strip = document.importNode(parsed, true);
        if (strip instanceof SVGSVGElement) {
          strip.style.top = `${top}px`;
          this.#shown.set(index, strip);
          this.#sheet.append(strip);
          this.#onMade(strip, index);
        }
      }
    });
  }
}
