const RESX_NAME = /^(.*?)(?:\.([1-9]\d{3,4}))?(?:\.resx)?$/i;

/** `fab_/texts.1033.resx` holds the English texts of what a script calls `fab_/texts`. */
export function readResxName(name: string): { baseName: string; language?: number } {
  const [, baseName = name, language] = RESX_NAME.exec(name) ?? [];
  return { baseName, language: language === undefined ? undefined : Number(language) };
}
