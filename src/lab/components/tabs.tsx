import * as React from 'react';

interface ITabsProps<Id extends string> {
  readonly label: string;
  readonly tabs: readonly { readonly id: Id; readonly label: string }[];
  readonly current: Id;
  readonly onChange: (id: Id) => void;
}

const STEPS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** Tabs that the arrow keys move between. Only Enter or Space opens one, since that can cost RU. */
export function Tabs<Id extends string>(props: ITabsProps<Id>): React.JSX.Element {
  const { label, tabs, current, onChange } = props;
  const move = (event: React.KeyboardEvent<HTMLElement>, index: number): void => {
    const step = STEPS[event.key];
    if (step) {
      const buttons = event.currentTarget.parentElement?.querySelectorAll('button');
      buttons?.[(index + step + tabs.length) % tabs.length]?.focus();
    }
  };
  return (
    <div className="jp-CosmosTabs" role="tablist" aria-label={label}>
      {tabs.map((tab, index) => (
        <button
          key={tab.id}
          role="tab"
          aria-selected={tab.id === current}
          tabIndex={tab.id === current ? 0 : -1}
          onClick={() => onChange(tab.id)}
          onKeyDown={event => move(event, index)}
        >
          {tab.label}
        </button>
      ))}
    </div>
  );
}
