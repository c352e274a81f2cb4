/** `{ ...base, ...more }`, but copies share their shape. V8 makes a new one whenever a leading spread gains a field. */
export const extended = <Base, More>(base: Base, more: More): Omit<Base, keyof More> & More => ({
  ...{},
  ...base,
  ...more,
});
