/** The platform's own limits. */
export const MAX_URL_LENGTH = 32768;
export const MAX_URL_LENGTH_IN_BATCH = 65536;
export const MAX_SEGMENT_LENGTH = 260;
export const MAX_CONDITIONS = 500;
export const MAX_JOINS = 15;
export const MAX_PAGE_SIZE = 5000;
export const MAX_AGGREGATED_ROWS = 50000;
export const MAX_ROWS_WITHOUT_COOKIE = 50000;
export const MAX_QUICK_FIND_ROWS = 10000;
export const MAX_BATCH_PARTS = 1000;
export const MAX_BODY_SIZE = 128 * 1024 * 1024;

/** The simulator's: how deep a filter, an expansion, FetchXML or a JSON body may nest. */
export const MAX_DEPTH = 100;
