/** Yes, no, or undefined where it cannot be told. */
export type Truth = boolean | undefined;

export function all<T>(values: readonly T[], holds: (value: T, at: number) => Truth): Truth {
  let result: Truth = true;
  for (const [at, value] of values.entries()) {
    const truth = holds(value, at);
    if (truth === false) return false;
    if (truth === undefined) result = undefined;
  }
  return result;
}

export function not(truth: Truth): Truth {
  return truth === undefined ? undefined : !truth;
}

export function any<T>(values: readonly T[], holds: (value: T) => Truth): Truth {
  return not(all(values, (value) => not(holds(value))));
}

/** Asks each question in turn, until one is answered with no. */
export function and(...questions: (() => Truth)[]): Truth {
  return all(questions, (question) => question());
}
