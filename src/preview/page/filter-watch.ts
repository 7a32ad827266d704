import { type ControlState, type FormState, type LookupSearch, preSearch } from "../../testing/xrm/door.js";
import { STORAGE_KEYS } from "./tab-memory.js";

/**
 * Each lookup's filter. A filter exists only while PreSearch runs, so keeping it current means firing that event more
 * often than the platform would. The user can switch this off, and then sees the filter of the last search.
 */
export class FilterWatch {
  readonly searches = new Map<string, LookupSearch>();
  #lastSearch: LookupSearch | undefined;
  #inputs = "";

  constructor(private readonly form: FormState) {}

  /** Those of a process flow come and go with its stages. */
  get lookups(): ControlState[] {
    return [...this.form.controls.values()].filter(({ lookup }) => lookup);
  }

  get following(): boolean {
    return sessionStorage.getItem(STORAGE_KEYS.filtersPaused) === null;
  }

  set following(isOn: boolean) {
    if (isOn) sessionStorage.removeItem(STORAGE_KEYS.filtersPaused);
    else sessionStorage.setItem(STORAGE_KEYS.filtersPaused, "");
    this.#inputs = "";
    this.form.changed();
  }

  update(): void {
    const { lastSearch } = this.form;
    if (lastSearch && lastSearch !== this.#lastSearch) this.searches.set(lastSearch.control, lastSearch);
    this.#lastSearch = lastSearch;

    if (!this.following || this.#readInputs() === this.#inputs) return;
    for (const control of this.lookups) this.searches.set(control.name, preSearch(this.form, control));
    // Read afterwards, so that a handler which changes the form does not set off another round.
    this.#inputs = this.#readInputs();
  }

  #readInputs(): string {
    return JSON.stringify([
      [...this.form.attributes.values()].map(({ value }) => value),
      this.lookups.map(({ name, lock, lookup }) => [name, lock, lookup?.defaultView, lookup?.onPreSearch.size]),
    ]);
  }
}
