import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

const STORED = 'unreel-theme';

/** Follows the system's theme until the user chooses one. */
export function ThemeSwitch(): VNode {
  const [theme, setTheme] = useState(localStorage.getItem(STORED) ?? '');
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme;
    localStorage.setItem(STORED, theme);
  }, [theme]);
  return (
    <select class="quiet" aria-label="Theme" value={theme} onChange={(event) => setTheme(event.currentTarget.value)}>
      <option value="">System theme</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  );
}
