import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';

/** Fail if axe finds anything serious in the parts of the page that these CSS selectors match. */
export async function expectAccessible(page: Page, ...selectors: string[]): Promise<void> {
  // The other mode opens a second page, which Galata would take for a JupyterLab.
  const axe = new AxeBuilder({ page }).setLegacyMode();
  // JupyterLab's own filter box has a button with no name, which is not ours to label.
  axe.exclude({ fromShadowDom: ['jp-search', '.clear-button'] });
  const { violations } = await selectors.reduce((all, one) => all.include(one), axe).analyze();
  const serious = violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(node => `${id}: ${node.html}\n${node.failureSummary}`));
  expect(serious).toEqual([]);
}
