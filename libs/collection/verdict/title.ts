// In a file of its own, because the console runs it in the browser.
import type { Verdict } from '../format.ts';

export function titleOf({ ready, reservations }: Verdict): string {
  if (!ready) return 'Not ready to sign off';
  return reservations.length > 0 ? 'Ready to sign off, with reservations' : 'Ready to sign off';
}
