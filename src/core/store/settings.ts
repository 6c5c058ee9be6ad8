import type { StoreSettings } from '../contract/stores';

export const DEFAULT_SETTINGS: StoreSettings = {
  representation: 'well-defined',
  requestUnitBudget: 1000,
  compareMinutes: 60,
  retentionDays: 7
};

/** How the message of each finding that forecasts a loss starts. */
export const FORECAST_OPENING = 'In an analytical store: ';
