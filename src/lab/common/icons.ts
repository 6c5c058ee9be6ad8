import { LabIcon } from '@jupyterlab/ui-components';

/** For `bindprops`, to size an icon for a menu. */
export const IN_MENU = { stylesheet: 'menuItem' } as const;

/** A line drawing that takes the theme's icon colour. */
function outline(name: string, shapes: string): LabIcon {
  const svgstr = `<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 24 24" fill="none"><g class="jp-icon3" stroke="#616161" stroke-width="1.8" stroke-linecap="round" stroke-linejoin="round">${shapes}</g></svg>`;
  return new LabIcon({ name: `cosmos-gestures:${name}`, svgstr });
}

export const cosmosIcon = outline(
  'cosmos',
  '<circle cx="12" cy="12" r="7"/><path d="M5.2 13.7C2.5 15.9 1.2 17.8 1.9 18.9c1 1.5 6.3-.4 11.9-4.2s9.3-8.1 8.3-9.6c-.7-1-3-.6-6 1.2"/>'
);

export const databaseIcon = outline(
  'database',
  '<ellipse cx="12" cy="6" rx="7.5" ry="3"/><path d="M4.5 6v12c0 1.7 3.4 3 7.5 3s7.5-1.3 7.5-3V6M4.5 12c0 1.7 3.4 3 7.5 3s7.5-1.3 7.5-3"/>'
);

export const containerIcon = outline(
  'container',
  '<path d="M12 3 4 7.2v9.6l8 4.2 8-4.2V7.2zM4 7.2l8 4.3 8-4.3M12 11.5V21"/>'
);
