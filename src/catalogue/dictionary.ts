/**
 * Numbers the values that items share, and forgets a value when the last of them lets go of it. Number 0 is "none", and
 * has the empty key. Plain data, so that it can be copied to a worker.
 */
export interface Dictionary<Value> {
  numbers: Map<string, number>;
  /** These three are by number. */
  keys: string[];
  values: Value[];
  uses: number[];
  free: number[];
}

export function emptyDictionary<Value>(none: Value): Dictionary<Value> {
  return { numbers: new Map([['', 0]]), keys: [''], values: [none], uses: [0], free: [] };
}

export function acquire<Value>(dictionary: Dictionary<Value>, key: string, make: () => Value): number {
  const { numbers, keys, values, uses, free } = dictionary;
  let number = numbers.get(key);
  if (number === undefined) {
    number = free.pop() ?? keys.length;
    numbers.set(key, number);
    [keys[number], values[number], uses[number]] = [key, make(), 0];
  }
  uses[number]++;
  return number;
}

export function release<Value>({ numbers, keys, values, uses, free }: Dictionary<Value>, number: number): void {
  if (number === 0 || --uses[number] > 0) return;
  numbers.delete(keys[number]);
  [keys[number], values[number]] = [keys[0], values[0]];
  free.push(number);
}
