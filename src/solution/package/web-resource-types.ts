/** The values of the `webresourcetype` column, by usual file extension. */
export const WEB_RESOURCE_TYPES = {
  html: 1,
  css: 2,
  js: 3,
  xml: 4,
  png: 5,
  jpg: 6,
  gif: 7,
  xap: 8,
  xsl: 9,
  ico: 10,
  svg: 11,
  resx: 12,
} as const;

export type WebResourceType = keyof typeof WEB_RESOURCE_TYPES;

export const TYPE_NAMES = Object.keys(WEB_RESOURCE_TYPES) as WebResourceType[];

const OTHER_EXTENSIONS = new Map([
  ["htm", "html"],
  ["jpeg", "jpg"],
  ["xslt", "xsl"],
]);

export function typeOfFile(path: string): WebResourceType | undefined {
  const extension = path.slice(path.lastIndexOf(".") + 1).toLowerCase();
  return TYPE_NAMES.find((type) => type === (OTHER_EXTENSIONS.get(extension) ?? extension));
}
