// Two things that a browser does for ordinary pages, and that the console must do for its screens.

const SAVE_AFTER_MS = 200;
/** How long a screen may take to load before its scroll position is given up. */
const RESTORE_WITHIN_MS = 15_000;
const USER_INPUT = ['wheel', 'keydown', 'pointerdown'];

/** Keeps the scroll position in each history entry. Back and reload return to it once the screen is long enough. */
export function rememberScrollPositions(): void {
  let restoring: AbortController | undefined;
  let timer: number | undefined;

  function save(): void {
    if (restoring?.signal.aborted === false || history.state?.scrollY === scrollY) return;
    history.replaceState({ ...history.state, scrollY }, '');
  }

  function restore(): void {
    restoring?.abort();
    const top: number | undefined = history.state?.scrollY;
    if (top === undefined) return;
    const attempt = new AbortController();
    const { signal } = attempt;
    restoring = attempt;
    // The screen grows as its parts load.
    const growth = new ResizeObserver(() => scrollTo({ top }));
    growth.observe(document.body);
    signal.addEventListener('abort', () => growth.disconnect());
    for (const name of USER_INPUT) addEventListener(name, () => attempt.abort(), { signal });
    setTimeout(() => attempt.abort(), RESTORE_WITHIN_MS);
  }

  history.scrollRestoration = 'manual';
  addEventListener('scroll', () => {
    clearTimeout(timer);
    timer = window.setTimeout(save, SAVE_AFTER_MS);
  });
  addEventListener('click', save, { capture: true });
  addEventListener('beforeunload', save);
  addEventListener('hashchange', restore);
  restore();
}

/** The second click of a double click must not reach a control that has taken the place of the first one's. */
export function ignoreStrayDoubleClicks(): void {
  let clicked: Element | null = null;
  const guard = (event: MouseEvent): void => {
    const control = (event.target as Element).closest('button, a');
    if (event.detail <= 1) clicked = control;
    else if (control && control !== clicked) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
  addEventListener('click', guard, { capture: true });
}
