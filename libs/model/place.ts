/** A place in the input. `member` is a file inside a ZIP, a disc image or a disc's folder. */
export interface Place {
  input: string;
  member?: string;
  offset: number;
}

/** One data set (file) on a tape, from its IBM standard labels. What an unlabelled tape does not state is null. */
export interface DataSet {
  name: string | null;
  /** The serial of the first volume of its set, and its number among the set's files. */
  serial: string | null;
  sequence: number | null;
  recordFormat: string | null;
  blockSize: number | null;
  recordLength: number | null;
  volumeSequence: number | null;
  created: string | null;
  /** Blocks found, and blocks as the trailer counts them. */
  blocks: number;
  statedBlocks: number | null;
  /** Blocks dropped because the drive read them twice. */
  repeatedBlocks: number;
  /** Null where neither the labels nor descriptor words tell records apart. */
  records: number | null;
  trailer: 'EOF' | 'EOV' | null;
}
