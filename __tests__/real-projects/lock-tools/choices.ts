// Choices that follow from a seed.
import { sha256 } from '../../../src/system/sha256.js';

export interface Choices {
  oneOf<Item>(items: Item[]): Item;
  shuffled<Item>(items: Item[]): Item[];
}

export function choicesFrom(seed: string): Choices {
  let drawn = 0;
  const draw = () => parseInt(sha256(`${seed} ${drawn++}`).slice(0, 8), 16);
  return {
    oneOf: (items) => items[draw() % items.length],
    shuffled: (items) =>
      items
        .map((item) => ({ item, rank: draw() }))
        .sort((a, b) => a.rank - b.rank)
        .map(({ item }) => item),
  };
}
