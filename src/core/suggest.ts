import { distance } from 'fastest-levenshtein';

/** The known word nearest to a misspelt one. A word that contains the other counts as near. */
export function nearest(word: string, known: readonly string[]): string | undefined {
  const wanted = word.slice(0, 100).toLowerCase();
  let best: string | undefined;
  let bestScore = Infinity;
  for (const candidate of known) {
    const name = candidate.toLowerCase();
    const edits = distance(wanted, name);
    const score = name.includes(wanted) || wanted.includes(name) ? Math.min(edits, 2.5) : edits;
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}
