// A store's settings as they are typed.
import { storeSettings, type StoreSettings } from '../../core/contract/stores';

export const AMOUNTS = ['requestUnitBudget', 'compareMinutes', 'retentionDays'] as const;
type Amount = (typeof AMOUNTS)[number];

export type SettingsDraft = Pick<StoreSettings, 'representation'> & Record<Amount, string>;

export function draftOf(settings: StoreSettings): SettingsDraft {
  return {
    representation: settings.representation,
    requestUnitBudget: String(settings.requestUnitBudget),
    compareMinutes: String(settings.compareMinutes),
    retentionDays: String(settings.retentionDays)
  };
}

export function settingsOf(draft: SettingsDraft): StoreSettings {
  // `Number` alone would take an empty field for 0, which as a retention deletes all history.
  const amount = (text: string): number => (/^\s*\d*\.?\d+\s*$/.test(text) ? Number(text) : NaN);
  return {
    representation: draft.representation,
    requestUnitBudget: amount(draft.requestUnitBudget),
    compareMinutes: amount(draft.compareMinutes),
    retentionDays: amount(draft.retentionDays)
  };
}

/** The fields that the service would refuse. */
export function wrongAmounts(draft: SettingsDraft): Amount[] {
  const settings = settingsOf(draft);
  return AMOUNTS.filter(name => !storeSettings.shape[name].safeParse(settings[name]).success);
}
