import {
  expect,
  galata,
  test as galataTest,
  type IJupyterLabPageFixture
} from '@jupyterlab/galata';
import type { Locator } from '@playwright/test';

export { expect };

/** A cell that starts Spark takes this long at most, on a small and busy machine. */
export const SPARK_TIMEOUT = { timeout: 150_000 };

/** What a user does with the extension, by roles and text. */
export class CosmosPage {
  constructor(private readonly page: IJupyterLabPageFixture) {}

  get panel(): Locator {
    return this.page.getByRole('region', { name: 'Cosmos DB', exact: true });
  }

  get dialog(): Locator {
    return this.page.getByRole('dialog');
  }

  get notebook(): Locator {
    return this.page.locator('.jp-NotebookPanel:not(.lm-mod-hidden)');
  }

  /** A linked service or, given one, a container in it. */
  item(link: string, container?: string): Locator {
    const item = this.panel.getByRole('treeitem', { name: link, exact: true });
    return container ? item.getByRole('treeitem', { name: container, exact: true }) : item;
  }

  /** The line of a tree item, without its children. */
  row(link: string, container?: string): Locator {
    return this.item(link, container).locator('> .jp-CosmosRow');
  }

  menuItem(name: string | RegExp): Locator {
    // Lumino gives no role to an item that opens a submenu.
    const items = this.page.getByRole('menu').last().locator('> li:visible');
    return items.filter({ has: this.page.getByText(name, { exact: true }) });
  }

  /** Right-click a row and follow a path through its menu. */
  async choose(row: Locator, ...path: string[]): Promise<void> {
    await row.click({ button: 'right' });
    for (const name of path) {
      await this.menuItem(name).click();
    }
  }

  /** Make a gesture on a container of the sandbox. */
  gesture(container: string, ...path: string[]): Promise<void> {
    return this.choose(this.row('sandbox', container), ...path);
  }

  async openPreview(container: string): Promise<Locator> {
    await this.row('sandbox', container).click();
    return this.page.getByRole('region', { name: `Preview of ${container} in sandbox` });
  }

  /** Open a notebook with these code cells, the last one active. It has no kernel unless named. */
  async openNotebook(
    path: string,
    cells: (string | object)[],
    options: { kernel?: string; metadata?: object } = {}
  ): Promise<void> {
    const blank = { cell_type: 'code', metadata: {}, outputs: [], execution_count: null };
    const content = {
      nbformat: 4,
      nbformat_minor: 4,
      metadata: options.metadata ?? {},
      cells: cells.map(cell => ({
        ...blank,
        ...(typeof cell === 'string' ? { source: cell } : cell)
      }))
    };
    await this.page.contents.uploadContent(JSON.stringify(content), 'text', path);
    await this.page.evaluate(
      async ({ path, kernel }) => {
        const panel = await window.jupyterapp.commands.execute('docmanager:open', {
          path,
          kernel: kernel ? { name: kernel } : undefined
        });
        if (!kernel) {
          const { sessionContext: session } = panel;
          session.kernelPreference = { ...session.kernelPreference, shouldStart: false };
        }
        await panel.revealed;
        panel.content.activeCellIndex = panel.content.widgets.length - 1;
      },
      { path, kernel: options.kernel }
    );
  }

  /** The sources of the cells of the notebook in front. */
  sources(): Promise<string[]> {
    return this.page.evaluate(() => {
      const { currentWidget } = window.jupyterapp.shell;
      const { model } = (currentWidget ?? {}) as { model?: { toJSON(): object } };
      const { cells = [] } = (model?.toJSON() ?? {}) as { cells?: { source: string }[] };
      return cells.map(({ source }) => source);
    });
  }

  /** Wait until the notebook has so many cells, and return their sources. */
  async expectCells(count: number): Promise<string[]> {
    // A new notebook has one blank cell until the gesture's takes its place.
    await expect.poll(async () => (await this.sources()).join('')).not.toBe('');
    await expect.poll(async () => (await this.sources()).length).toBe(count);
    return this.sources();
  }

  /** Wait until the notebook's kernel can be asked. */
  async expectIdle(): Promise<void> {
    await expect(this.page.locator('#jp-main-statusbar')).toContainText('| Idle', SPARK_TIMEOUT);
  }

  /** The service's routes that the page calls from now on. */
  recordRequests(): string[] {
    const routes: string[] = [];
    this.page.on('request', request => {
      const [, route] = /cosmos-gestures\/v1\/([^?]+)/.exec(request.url()) ?? [];
      if (route) {
        routes.push(route);
      }
    });
    return routes;
  }
}

/** Galata's settings with these of ours. Few tests run their cells, so Spark waits to be asked. */
export function withSettings(settings: object = {}): Record<string, unknown> {
  const ours = { startSparkAhead: false, ...settings };
  return { ...galata.DEFAULT_SETTINGS, 'jupyterlab-cosmos-gestures:plugin': ours };
}

export const test = galataTest.extend<{ cosmos: CosmosPage }>({
  mockSettings: withSettings(),

  // Galata's own wait needs the launcher in front, which it is not after a reload.
  waitForApplication: async ({ baseURL }, use) => {
    expect(baseURL).toBeDefined();
    await use(async page => {
      await page.evaluate(() => window.jupyterapp.restored);
      await page.locator('#jupyterlab-splash').waitFor({ state: 'detached' });
    });
  },

  /** Each test is a first visit, on which the panel opens by itself. */
  cosmos: async ({ page }, use) => {
    const errors: string[] = [];
    page.on('pageerror', ({ stack = '' }) => errors.push(stack));
    const cosmos = new CosmosPage(page);
    await expect(cosmos.item('sandbox', 'products')).toBeVisible();
    // The launcher opens late, and takes the focus.
    await expect(page.locator('.jp-Launcher:focus-within')).toBeVisible();
    await use(cosmos);
    expect(errors.filter(stack => stack.includes('jupyterlab-cosmos-gestures'))).toEqual([]);
  }
});
