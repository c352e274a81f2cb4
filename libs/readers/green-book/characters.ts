// The characters that the Green Book names between full stops, as in `.alpha.`.

/** In the order of Unicode, which has a final sigma after rho. */
const GREEK =
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho - sigma tau upsilon
  phi chi psi omega`.split(/\s+/);

/** `_` stands for a blank. `.LT.` and `.GT.` are left out, as they are FORTRAN's in program listings. */
const OTHERS = `lamda=λ TM=™ SM=℠ RTM=® COPYRGT=© COPYRG=© sctn=§ cent=¢ English_Pound=£ dagger=† dagger-dbl=‡
  degree=° ANG=Å ang=å permill=‰ Salinity=‰ prime=′ dblprime=″ dblquote=" 0=Ø ae_butted=æ female=♀ male=♂
  rarw=← uparw=↑ fwdarw=→ dwnarw=↓ revreaction=⇄ reveaction=⇄ dbd=═ tbd=≡ quadbond=≣ guadbond=≣ sym=⊕ crclbar=⊖
  +-=± -+=∓ times=× div=÷ multidot=· cndot=• sqroot=√ cuberoot=∛ fourthroot=∜ 4th_root=∜ intg=∫ infin=∞
  differential=∂ increment=∆ gradient=∇ function=ƒ varies=∝ angle=∠ parallel=∥ perp=⊥ vertline=|
  ltoreq=≤ lmtoreq=≤ gtoreq=≥ ltoreg=≦ gtoreg=≧ ltorsim=≲ lmorsim=≲ gtorsim=≳ notlessthan=≮ notgreaterthan=≯ not_<=≮ not_>=≯
  noteq=≠ ident=≡ notident=≢ about=∼ apprxeq=≈ approxeq=≈ congruent=≅ perspectiveto=≃ apprch=≐
  andgate=∩ orgate=∪ OR_right=⊂ OR_left=⊃ di-elect_cons=∈ A-inverted=∀ E-backward=∃ thrfore=∴ because=∵ BECAUSE=∵
  quadrature=□ box-solid=▪ diamond=⋄ diamond-solid=♦ star-solid=★ tangle-solidup=▴ tangle-soliddn=▾ hoarfrost=⊔
  smallcircle=○ largecircle=◯ circle=◯ circle-solid=● circle-w/dot=⊙ circleincircle=◎ dottedcircle=◌ asterisk-pseud=※
  lhalfcircle=◖ rhalfcircle=◗ solthalfcircle=◓ solbhalfcircle=◒ THorizBrace=⏞ BHorizBrace=⏟
  dottlhalfcircle=⦅\u0307 dottrhalfcircle=⦆\u0307 dotthalfcircle=◠\u0307 dottbhalfcircle=◡\u0323
  left_brkt-top=⌈ right_brkt-top=⌉ left_brkt-bot=⌊ right_brkt-bot=⌋
  paren_open-st=(\u0335 paren_close-st=)\u0335 brket_open-st=⁅ brket_close-st=⁆ music-sharp=♯ music-flat=♭ music-natural=♮`;

export const CHARACTERS = new Map<string, string>([
  ...GREEK.flatMap((name, i): [string, string][] =>
    name === '-'
      ? []
      : [
          [name, String.fromCharCode(0x3b1 + i)],
          [name.toUpperCase(), String.fromCharCode(0x391 + i)],
        ],
  ),
  ...OTHERS.split(/\s+/).map((pair) => pair.replaceAll('_', ' ').split('=') as [string, string]),
]);
