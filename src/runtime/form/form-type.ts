const CREATE_FORM = 1;
const UPDATE_FORM = 2;
const BULK_EDIT_FORM = 6;

export const isNew = (formType: number): boolean => formType === CREATE_FORM;
export const isReadOnly = (formType: number): boolean => formType !== CREATE_FORM && formType !== UPDATE_FORM;
/** On a bulk edit form rules set no value, as it would go to every row. But the user can. */
export const isLocked = (formType: number): boolean => isReadOnly(formType) && formType !== BULK_EDIT_FORM;
