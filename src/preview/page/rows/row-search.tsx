import type { InputHTMLAttributes, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Lookup } from "../../../testing/dataverse/door.js";
import { messageOf } from "../../../testing/xrm/door.js";
import { nameOf } from "../value-text.js";

const MAX_OPTIONS = 100;

interface Results<Item> {
  rows: Item[];
  busy?: boolean;
  error?: string;
}

interface RowSearchProps<Item> {
  /** What the box shows while the user is not typing. */
  text: string;
  locked?: boolean;
  input: Pick<InputHTMLAttributes, "id" | "aria-label">;
  search(text: string): Promise<Item[]>;
  /** The second line of an option. */
  detailOf(row: Item): string | undefined;
  onPick(row: Item): void;
  /** The user has deleted the text and left. */
  onEmptied?(): void;
}

/** A combobox that searches as one types. */
export function RowSearch<Item extends Lookup>({
  text,
  locked = false,
  input,
  search,
  detailOf,
  onPick,
  onEmptied,
}: RowSearchProps<Item>): VNode {
  const listId = useId();
  const [typed, setTyped] = useState<string>();
  const [results, setResults] = useState<Results<Item>>();
  const [active, setActive] = useState(-1);
  const newest = useRef<Promise<Results<Item>>>(undefined);
  const optionId = (index: number): string => `${listId}-${index}`;

  async function open(query: string): Promise<void> {
    const pending = search(query).then<Results<Item>, Results<Item>>(
      (rows) => ({ rows }),
      (error: unknown) => ({ rows: [], error: messageOf(error) }),
    );
    newest.current = pending;
    setActive(query ? 0 : -1);
    setResults((shown) => ({ rows: shown?.rows ?? [], busy: true }));
    const found = await pending;
    if (newest.current === pending) setResults(found);
  }

  function close(): void {
    newest.current = undefined;
    setTyped(undefined);
    setResults(undefined);
  }

  function pick(row: Item): void {
    close();
    onPick(row);
  }

  function leave(): void {
    close();
    if (typed === "") onEmptied?.();
  }

  /** Enter may come before the rows do. */
  async function pickActive(): Promise<void> {
    const pending = newest.current;
    const row = (await pending)?.rows[active];
    if (newest.current !== pending) return;
    if (row) pick(row);
    else if (typed === "") leave();
  }

  const options = results?.rows.slice(0, MAX_OPTIONS) ?? [];
  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    if (locked || event.isComposing || !["ArrowDown", "ArrowUp", "Enter", results && "Escape"].includes(key)) return;
    event.preventDefault();
    event.stopPropagation();
    if (!results) void open("");
    else if (key === "Escape") close();
    else if (key === "Enter") void pickActive();
    else if (key === "ArrowDown") setActive(active + 1 < options.length ? active + 1 : 0);
    else setActive(active > 0 ? active - 1 : options.length - 1);
  }

  // The rows were found under a filter that a lock or a new value makes stale.
  useLayoutEffect(close, [locked, text]);
  useLayoutEffect(() => {
    const element = document.getElementById(active < 0 ? listId : optionId(active));
    element?.scrollIntoView({ block: "nearest" });
  }, [active, results]);

  const note = results && noteOn(results);
  return (
    <>
      <input
        {...input}
        type="text"
        role="combobox"
        autocomplete="off"
        spellcheck={false}
        placeholder={locked ? "" : "Search"}
        aria-autocomplete="list"
        aria-expanded={results !== undefined}
        aria-controls={results && listId}
        aria-activedescendant={options[active] && optionId(active)}
        aria-disabled={locked}
        readOnly={locked}
        class={typed === undefined ? "chosen" : undefined}
        value={typed ?? text}
        onInput={({ currentTarget: { value } }) => {
          setTyped(value);
          void open(value);
        }}
        onClick={({ currentTarget }) => {
          if (locked || results) return;
          currentTarget.select();
          void open("");
        }}
        onKeyDown={onKeyDown}
        onBlur={leave}
      />
      {results && (
        // The box keeps the focus, or leaving it would close the list before the click.
        <div class="popup" onMouseDown={(event) => event.preventDefault()}>
          <ul id={listId} role="listbox" aria-label="Search results" aria-busy={results.busy === true} tabIndex={-1}>
            {options.map((row, index) => (
              <li
                id={optionId(index)}
                role="option"
                aria-label={nameOf(row)}
                aria-selected={index === active}
                onClick={() => pick(row)}
              >
                {nameOf(row)} <small>{detailOf(row)}</small>
              </li>
            ))}
          </ul>
          {note && <p role={results.error ? "alert" : "status"}>{note}</p>}
        </div>
      )}
    </>
  );
}

function noteOn({ rows, busy, error }: Results<Lookup>): string | undefined {
  if (rows.length > MAX_OPTIONS) return `${rows.length - MAX_OPTIONS} more. Type to narrow the list.`;
  if (rows.length > 0) return undefined;
  return error ?? (busy ? "Searching…" : "No rows found.");
}
