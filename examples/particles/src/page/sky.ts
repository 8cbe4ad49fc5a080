// Draws particles as a tilted disc, brighter where more of them share a pixel.

const TILT = 1.1;
/** A pixel with this many particles is white. */
const LEVELS = 10;

/** One pixel value for each level, from transparent through the colour to white. */
function palette(colour: string): Uint32Array {
  const context = new OffscreenCanvas(LEVELS + 1, 1).getContext("2d");
  if (!context) throw new Error("This browser has no 2D canvas.");
  const gradient = context.createLinearGradient(0.5, 0, LEVELS + 0.5, 0);
  gradient.addColorStop(0, `${colour}00`);
  gradient.addColorStop(0.1, `${colour}70`);
  gradient.addColorStop(0.3, colour);
  gradient.addColorStop(1, "white");
  context.fillStyle = gradient;
  context.fillRect(0, 0, LEVELS + 1, 1);
  return new Uint32Array(context.getImageData(0, 0, LEVELS + 1, 1).data.buffer);
}

export class Sky {
  readonly #context: CanvasRenderingContext2D;
  readonly #image: ImageData;
  readonly #pixels: Uint32Array;
  readonly #counts: Uint8Array;
  readonly #palette: Uint32Array;

  constructor(canvas: HTMLCanvasElement, colour: string) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("This browser has no 2D canvas.");
    this.#context = context;
    this.#image = context.createImageData(canvas.width, canvas.height);
    this.#pixels = new Uint32Array(this.#image.data.buffer);
    this.#counts = new Uint8Array(this.#pixels.length);
    this.#palette = palette(colour);
  }

  draw(positions: Float64Array): void {
    const { width, height } = this.#image;
    const counts = this.#counts.fill(0);
    const [zoom, cos, sin] = [0.42 * width, Math.cos(TILT), Math.sin(TILT)];
    for (let i = 0; i < positions.length; i += 3) {
      const x = Math.floor(width / 2 + zoom * positions[i]);
      const y = Math.floor(height / 2 - zoom * (cos * positions[i + 1] + sin * positions[i + 2]));
      if (x >= 0 && x < width && y >= 0 && y < height && counts[y * width + x] < LEVELS) counts[y * width + x]++;
    }
    for (let i = 0; i < counts.length; i++) this.#pixels[i] = this.#palette[counts[i]];
    this.#context.putImageData(this.#image, 0, 0);
  }
}
