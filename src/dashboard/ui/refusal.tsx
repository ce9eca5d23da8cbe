/** Puts the server's refusal beside the field that mends it, in the screen's own words. */
import { createContext, type ComponentChildren, type VNode } from 'preact';
import { useContext, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { ApiError } from '../../client/index.js';
import { inScreenWords } from '../requests.js';
import { Fault } from './states.js';

const Current = createContext<{ error?: Error; isPlaced?: boolean; place?: () => void }>({});

export function Refusals({ error, children }: { error?: Error; children: ComponentChildren }): VNode {
  const [placed, setPlaced] = useState<Error>();
  return (
    <Current.Provider value={{ error, isPlaced: placed === error, place: () => setPlaced(error) }}>
      {children}
    </Current.Provider>
  );
}

/** `path` is the field's in the request. A variant's fields go by those of a placement. */
export function useRefusal(path?: string): string | undefined {
  const { error, place } = useContext(Current);
  const isOwn = (given: string): boolean => given.replace(/^variants\[\d+]\.|\[\d+]$/g, '') === path;
  const fault = error instanceof ApiError ? error.problem?.errors?.find((each) => isOwn(each.path)) : undefined;
  useLayoutEffect(() => fault && place?.(), [fault]);
  return fault && inScreenWords(fault);
}

export function FieldFault({ text }: { text?: string }): VNode | null {
  const note = useRef<HTMLElement>(null);
  useLayoutEffect(() => void note.current?.scrollIntoView({ block: 'nearest' }), [text]);
  if (!text) return null;
  return (
    <small class="refusal" role="alert" ref={note}>
      {text}
    </small>
  );
}

/** The refusal that no field has taken. */
export function OtherFault(): VNode | null {
  const { error, isPlaced } = useContext(Current);
  return isPlaced ? null : <Fault error={error} />;
}
