// Characters that a user's text may hold and a document may not.

/** XML and HTML forbid non-characters such as U+FFFF, and halves of surrogate pairs, even as references. */
export function wellFormed(text: string): string {
  return text.replace(/[\p{Noncharacter_Code_Point}\p{Surrogate}]/gu, "\ufffd");
}
