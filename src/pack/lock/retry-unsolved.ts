// Asking uv again when it finds no solution, each time with less to hold it back.
import { packagesInTheWay } from './own-versions.js';
import { heldReleases, nextQuestion, type Resolver } from './resolver.js';
import { type Answer, NoSolution, runUv } from './run-uv.js';
import type { Question } from './uv-request.js';

// uv names this option when a later index might have had the package.
const STOPPED_AT_FIRST_INDEX = /--index-strategy/;

/** Frees the packages that stand in the way, or else does without the allowed index. False if neither can help. */
function loosen(resolver: Resolver, question: Question, { explanation }: NoSolution): boolean {
  const inTheWay = packagesInTheWay(explanation, heldReleases(resolver), resolver.job);
  if (inTheWay.length > 0) {
    for (const name of inTheWay) resolver.freed.add(name);
    return true;
  }
  if (question.allowedIndex && STOPPED_AT_FIRST_INDEX.test(explanation)) {
    resolver.usesAllowedIndex = false;
    return true;
  }
  return false;
}

export async function askUntilSolved(resolver: Resolver): Promise<Answer> {
  const question = nextQuestion(resolver, []);
  try {
    return await runUv(resolver.uv, question, resolver.job);
  } catch (error) {
    if (!(error instanceof NoSolution)) throw error;
    const isLoosened = loosen(resolver, question, error);
    if (!isLoosened) throw error;
    return askUntilSolved(resolver);
  }
}
