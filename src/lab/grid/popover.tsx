import * as React from 'react';

export interface IPoint {
  readonly x: number;
  readonly y: number;
}

interface IPopoverProps {
  readonly label: string;
  /** Where its top left corner goes, if the window has room. */
  readonly at: IPoint;
  readonly onClose: () => void;
  readonly children: React.ReactNode;
}

const MARGIN = 8;
const STEPS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };

export function below(element: Element): IPoint {
  const { left, bottom } = element.getBoundingClientRect();
  return { x: left, y: bottom };
}

/** A small panel in the browser's top layer, where a notebook's cell cannot clip it. */
export function Popover({ label, at, onClose, children }: IPopoverProps): React.JSX.Element {
  const ref = React.useRef<HTMLDivElement>(null);
  React.useLayoutEffect(() => {
    const node = ref.current;
    const opener = document.activeElement;
    if (!node) {
      return;
    }
    // The automatic kind would close again as the right button that opened it is released.
    node.popover = 'manual';
    node.showPopover();
    const within = (place: number, room: number): string =>
      `${Math.max(MARGIN, Math.min(place, room - MARGIN))}px`;
    node.style.left = within(at.x, window.innerWidth - node.offsetWidth);
    node.style.top = within(at.y, window.innerHeight - node.offsetHeight);
    const first = node.querySelector('input') ?? node.querySelector<HTMLElement>('button:enabled');
    first?.focus();
    return () => {
      if (opener instanceof HTMLElement && node.contains(document.activeElement)) {
        opener.focus({ preventScroll: true });
      }
    };
  }, [at]);
  React.useEffect(() => {
    const closeIfOutside = ({ target }: Event): void => {
      // The button that opened it closes it by itself.
      const parts = [ref.current, ref.current?.previousElementSibling?.closest('[aria-haspopup]')];
      if (target instanceof Node && !parts.some(part => part?.contains(target))) {
        onClose();
      }
    };
    const listening = new AbortController();
    for (const type of ['pointerdown', 'focusin', 'wheel']) {
      document.addEventListener(type, closeIfOutside, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, [onClose]);

  const onKeyDown = (event: React.KeyboardEvent<HTMLElement>): void => {
    const step = STEPS[event.key];
    if (event.key === 'Escape') {
      event.stopPropagation();
      onClose();
    } else if (step && !(event.target instanceof HTMLSelectElement)) {
      event.preventDefault();
      const controls = [
        ...event.currentTarget.querySelectorAll<HTMLElement>(':is(button, input):enabled')
      ];
      const place = controls.findIndex(control => control === event.target);
      controls.at((place + step) % controls.length)?.focus();
    }
  };
  return (
    <div
      ref={ref}
      className="jp-CosmosPopover"
      role="dialog"
      aria-label={label}
      data-jp-suppress-context-menu
      onKeyDown={onKeyDown}
      onContextMenu={event => {
        // The Menu key that opened it is released here.
        if (!(event.target instanceof HTMLInputElement)) {
          event.preventDefault();
        }
      }}
    >
      {children}
    </div>
  );
}

/** A label and what it does, or `false` where it does not apply. */
export type Action = readonly [label: string, act: () => void] | false;

export function Actions(props: {
  actions: readonly Action[];
  onDone: () => void;
}): React.JSX.Element {
  return (
    <>
      {props.actions
        .filter(action => action !== false)
        .map(([label, act]) => (
          <button
            key={label}
            type="button"
            className="jp-CosmosPopover-action"
            onClick={() => {
              props.onDone();
              act();
            }}
          >
            {label}
          </button>
        ))}
    </>
  );
}
