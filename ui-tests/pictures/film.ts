// Records what a pointer does on a page, as a GIF.
import fs from 'node:fs';

import type { Locator, Page } from '@playwright/test';
import { GIFEncoder, applyPalette, quantize } from 'gifenc';
import { PNG } from 'pngjs';

/** The palette's last colour, which lets the frame before show through. */
const UNCHANGED = 255;
const STEPS_PER_MOVE = 5;
const POINTER = `<svg width="18" height="24" style="position:fixed;z-index:99999;pointer-events:none">
  <path d="M1 1v18l5-4 3 8 3-1-3-8h7z" fill="black" stroke="white"/></svg>`;

export class Film {
  constructor(private readonly _page: Page) {}

  /** Show the page as it is now, for so long. */
  async hold(milliseconds: number): Promise<void> {
    const pointer = await this._page.evaluateHandle(
      ({ markup, x, y }) => {
        document.body.insertAdjacentHTML('beforeend', markup);
        const added = document.body.lastElementChild as SVGElement;
        Object.assign(added.style, { left: `${x}px`, top: `${y}px` });
        return added;
      },
      { markup: POINTER, ...this._at }
    );
    this._frames.push({ image: PNG.sync.read(await this._page.screenshot()), milliseconds });
    await pointer.evaluate(added => added.remove());
  }

  async click(target: Locator, button: 'left' | 'right' = 'left'): Promise<void> {
    const { x, y, height } = (await target.boundingBox())!;
    const [from, to] = [this._at, { x: x + 120, y: y + height / 2 }];
    for (let step = 1; step <= STEPS_PER_MOVE; step++) {
      const share = step / STEPS_PER_MOVE;
      this._at = { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
      await this.hold(50);
    }
    await this._page.mouse.move(to.x, to.y);
    await this.hold(500);
    await this._page.mouse.click(to.x, to.y, { button });
  }

  save(file: string): void {
    const everyPixel = new Uint8Array(Buffer.concat(this._frames.map(({ image }) => image.data)));
    const colours = quantize(everyPixel, UNCHANGED);
    const palette = Array.from({ length: UNCHANGED + 1 }, (_, at) => colours[at] ?? [0, 0, 0]);
    const gif = GIFEncoder();
    let before: Uint8Array | undefined;
    for (const { image, milliseconds } of this._frames) {
      const pixels: Uint8Array = applyPalette(new Uint8Array(image.data), colours);
      const changes = pixels.map((colour, at) => (colour === before?.[at] ? UNCHANGED : colour));
      gif.writeFrame(changes, image.width, image.height, {
        palette: before ? undefined : palette,
        delay: milliseconds,
        transparent: true,
        transparentIndex: UNCHANGED,
        dispose: 1
      });
      before = pixels;
    }
    gif.finish();
    fs.writeFileSync(file, gif.bytes());
  }

  private _at = { x: 420, y: 420 };
  private readonly _frames: {
    image: { data: Buffer; width: number; height: number };
    milliseconds: number;
  }[] = [];
}
