import fs from 'node:fs';

import type { Locator } from '@playwright/test';

const WARM_UP = 4;
const RUNS = 16;

/** The milliseconds from a key press until an element has come or gone, layout included. */
export async function timeKey(
  area: Locator,
  key: string,
  selector: string,
  change: 'comes' | 'goes'
): Promise<number> {
  const page = area.page();
  const watch = await area.evaluateHandle(
    (root, { selector, change }) => {
      const isDone = (): boolean => !root.querySelector(selector) === (change === 'goes');
      if (isDone()) {
        throw new Error(`The key has nothing to do to ${selector}.`);
      }
      let started = NaN;
      window.addEventListener('keydown', ({ timeStamp }) => (started = timeStamp), {
        capture: true,
        once: true
      });
      const took = new Promise<number>(resolve => {
        new MutationObserver((_, observer) => {
          if (isDone()) {
            observer.disconnect();
            root.getBoundingClientRect();
            resolve(performance.now() - started);
          }
        }).observe(root, { childList: true, subtree: true, attributes: true });
      });
      return { took };
    },
    { selector, change }
  );
  await page.keyboard.press(key);
  const took = await watch.evaluate(({ took }) => took);
  // What one key leaves to do must not be charged to the next.
  for (let frame = 0; frame < 3; frame++) {
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
  return took;
}

/** Run the measures in turns, and add their figures to the file that the Python side reads. */
export async function record(measures: Record<string, () => Promise<number>>): Promise<void> {
  for (let run = -WARM_UP; run < RUNS; run++) {
    for (const [name, measure] of Object.entries(measures)) {
      const milliseconds = await measure();
      if (run >= 0) {
        fs.appendFileSync(process.env.BENCH_FIGURES ?? '', `${name}\t${milliseconds}\n`);
      }
    }
  }
}
