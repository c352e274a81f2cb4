// What each element of running text may hold, from the schema of ST.96 6.0.

const HIGHLIGHTS = ['com:B', 'com:I', 'com:O', 'com:U', 'com:SmallCapital', 'com:Ins', 'com:Del'];
const SCRIPTS = ['com:Sub', 'com:Sup'];
const PHRASE = ['', ...HIGHLIGHTS, ...SCRIPTS, 'com:Br'];
const DEFINITION = [
  ...PHRASE,
  'com:UL',
  'com:OL',
  'com:DL',
  'com:PatentCitation',
  'com:NPLCitation',
  'com:CrossReference',
];
const CELL = [...DEFINITION, 'com:Image', 'com:Math', 'com:ChemicalFormulae'];
const PARAGRAPH = [...CELL, 'com:FigureReference', 'com:Table'];
const BLOCKS = ['com:Heading', 'com:P'];

const SIMPLE_SECTIONS = `pat:TechnicalField pat:BackgroundArt pat:DrawingDescription pat:BestMode pat:InventionMode
  pat:IndustrialApplicability pat:ReferenceSignBag pat:DepositedBiologicalMaterialReference pat:SequenceListText`;
const PROBLEM_AND_SOLUTION = 'pat:TechnicalProblem pat:TechnicalSolution pat:AdvantageousEffects';
const COMPOUND_SECTIONS = 'pat:Disclosure pat:InventionSummary pat:EmbodimentDescription com:CitationBag';

const namesIn = (list: string): string[] => list.split(/\s+/);

/** Parents, and what they take. The empty name is text. */
const MODELS: [parents: string, children: string[]][] = [
  ...HIGHLIGHTS.map((name): [string, string[]] => [
    name,
    ['', ...HIGHLIGHTS.filter((other) => other !== name), ...SCRIPTS],
  ]),
  ['com:Sub com:Sup', ['', ...HIGHLIGHTS, 'com:Sub2', 'com:Sup2']],
  ['com:Sub2 com:Sup2', ['', ...HIGHLIGHTS]],
  [
    `pat:InventionTitle pat:ClaimStatement pat:ClaimReference com:Heading com:DT com:TableTitle com:InlineFormula
    com:CrossReference com:FigureReference com:PatentCitationText com:NPLCitationText`,
    PHRASE,
  ],
  ['com:DD', DEFINITION],
  ['com:Entry', CELL],
  ['com:P com:LI', PARAGRAPH],
  ['pat:ClaimText', [...PARAGRAPH, 'pat:ClaimText', 'pat:ClaimReference']],
  ['com:UL com:OL', ['com:LI']],
  ['com:DL', ['com:DT', 'com:DD']],
  ['pat:Abstract', ['com:P']],
  ['pat:Claims', ['pat:Claim', 'com:P']],
  ['pat:Claim', ['pat:ClaimText']],
  ['pat:Description', [...BLOCKS, ...namesIn(`${SIMPLE_SECTIONS} ${COMPOUND_SECTIONS}`)]],
  [`${SIMPLE_SECTIONS} ${PROBLEM_AND_SOLUTION} pat:EmbodimentExample com:PatentCitationBag com:NPLCitationBag`, BLOCKS],
  ['pat:Disclosure pat:InventionSummary', [...BLOCKS, ...namesIn(PROBLEM_AND_SOLUTION)]],
  ['pat:EmbodimentDescription', [...BLOCKS, 'pat:EmbodimentExample']],
  ['com:CitationBag', [...BLOCKS, 'com:PatentCitationBag', 'com:NPLCitationBag']],
];

const CHILDREN = new Map(
  MODELS.flatMap(([parents, children]) => namesIn(parents).map((name) => [name, new Set(children)])),
);

export const takes = (parent: string, child: string): boolean => CHILDREN.get(parent)?.has(child) ?? false;

export const takesText = (name: string): boolean => takes(name, '');
