import { FilterFault, parseFilter, type Filter } from '../catalogue/filters/parse.js';
import { Problem } from '../service/problem.js';

/** Gives the filter in the field `path`, or a 400 with the place of its fault. */
export function checkedFilter(path: string, text: string): Filter {
  try {
    return parseFilter(text);
  } catch (error) {
    throw error instanceof FilterFault ? filterProblem(path, error) : error;
  }
}

export function filterProblem(path: string, { code, message, fault, position }: FilterFault): Problem {
  return new Problem(400, code, message, { errors: [{ path, detail: fault }], position });
}
