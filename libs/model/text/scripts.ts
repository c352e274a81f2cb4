// Superscripts and subscripts without markup: their Unicode characters, or else `^(…)` and `_(…)`.

function script(sign: string, from: string, to: string): (text: string) => string {
  const targets = [...to];
  const forms = new Map([...from].map((character, i) => [character, targets[i]]));
  return (text) => {
    const [, before = '', core = '', after = ''] = /^([ \t\n]*)(.*[^ \t\n])?(.*)$/s.exec(text) ?? [];
    const characters = [...core].map((character) => forms.get(character));
    return before + (characters.includes(undefined) ? `${sign}(${core})` : characters.join('')) + after;
  };
}

/** Marks such as ® and ° are raised as they are. */
export const raised = script(
  '^',
  '0123456789+-−–=()abcdefghijklmnoprstuvwxyzABDEGHIJKLMNOPRTUVWβγδθφχ®™°′″*†‡',
  '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂᵝᵞᵟᶿᵠᵡ®™°′″*†‡',
);
export const lowered = script(
  '_',
  '0123456789+-−–=()aehijklmnoprstuvxβγρφχ',
  '₀₁₂₃₄₅₆₇₈₉₊₋₋₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓᵦᵧᵨᵩᵪ',
);
