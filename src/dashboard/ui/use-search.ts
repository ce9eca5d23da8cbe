import { useEffect, useState } from 'preact/hooks';
import { useSettled } from '../requests.js';
import { keepInAddress } from '../route.js';

/** What is typed into a page's search box, and what to search for. That stands in the address, and follows it. */
export function useSearch(query: URLSearchParams): [typed: string, type: (text: string) => void, search: string] {
  const search = query.get('search') ?? '';
  const [typed, type] = useState(search);
  const settled = useSettled(typed.trim());
  useEffect(() => keepInAddress('search', settled), [settled]);
  useEffect(() => void (search !== settled && type(search)), [search]);
  return [typed, type, search];
}
