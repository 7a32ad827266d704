import type { Table } from "../../dataverse/door.js";
import { type FormDefinition, plainGuid } from "../../../solution/door.js";
import type { FormBackend } from "../backend.js";
import type { FormOptions } from "../options.js";

/** An entry of the form selector, or of the menu of related tables. */
export interface FormItem {
  id: string;
  label: string;
  visible: boolean;
}

export function listForms({ forms = [], table }: FormOptions, { id, name = "" }: FormDefinition): FormItem[] {
  const items = forms
    .filter((form) => form.table === table && (form.type ?? "main") === "main")
    .map((form) => ({ id: plainGuid(form.id), label: form.name, visible: true }));
  const isListed = id === undefined || items.some((item) => item.id === id);
  return isListed ? items : [{ id, label: name, visible: true }, ...items];
}

/** The entries that the maker changed, and one for each other custom relationship. */
export function listNavigation(
  { navigation = [] }: FormDefinition,
  table: Table | undefined,
  backend: FormBackend | undefined,
): FormItem[] {
  const { OneToManyRelationships: toMany = [], ManyToManyRelationships: manyToMany = [] } = table?.definition ?? {};
  const related = [
    ...toMany.map((relationship) => ({ relationship, other: relationship.ReferencingEntity })),
    ...manyToMany.map((relationship) => {
      const { Entity1LogicalName: first, Entity2LogicalName: second } = relationship;
      return { relationship, other: first === table?.name ? second : first };
    }),
  ];
  const added = related
    .filter(({ relationship }) => relationship.IsCustomRelationship !== false)
    .map(({ relationship, other }) => ({
      id: `nav_${relationship.SchemaName}`,
      label: backend?.findTable(other)?.label ?? other,
      visible: true,
    }));
  const changed = navigation.map((item) => ({
    ...item,
    label: item.label || (added.find(({ id }) => id === item.id)?.label ?? ""),
  }));
  return [...changed, ...added.filter(({ id }) => !changed.some((item) => item.id === id))];
}
