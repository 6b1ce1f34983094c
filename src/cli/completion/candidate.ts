/** A word that could stand where the cursor is. */
export interface Candidate {
  word: string;
  about?: string;
  /** Whether the word may go on, as a package does with its members. No space is put after it. */
  isOpen?: boolean;
}

export function startingWith(typed: string, candidates: Candidate[]): Candidate[] {
  return candidates.filter(({ word }) => word.startsWith(typed));
}

export function prefixed(prefix: string, candidates: Candidate[]): Candidate[] {
  return candidates.map((candidate) => ({ ...candidate, word: prefix + candidate.word }));
}
