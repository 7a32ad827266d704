const DAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
/** .NET lists a thirteenth month, for other calendars. */
const MONTHS = [..."January February March April May June July August September October November December".split(" "), ""];

const shorten = (names: string[], length: number): string[] => names.map((name) => name.slice(0, length));

/** English (United States), in which the organisation formats its values too. */
export function dateFormattingInfo(): object {
  return {
    // The platform has both spellings.
    AMDesignator: "AM",
    AmDesignator: "AM",
    PMDesignator: "PM",
    PmDesignator: "PM",
    DayNames: [...DAYS],
    AbbreviatedDayNames: shorten(DAYS, 3),
    ShortestDayNames: shorten(DAYS, 2),
    MonthNames: [...MONTHS],
    MonthGenitiveNames: [...MONTHS],
    AbbreviatedMonthNames: shorten(MONTHS, 3),
    AbbreviatedMonthGenitiveNames: shorten(MONTHS, 3),
    FirstDayOfWeek: 0,
    CalendarWeekRule: 0,
    Calendar: {
      MinSupportedDateTime: new Date("0001-01-01T00:00:00Z"),
      MaxSupportedDateTime: new Date("9999-12-31T23:59:59.999Z"),
      AlgorithmType: 1,
      CalendarType: 1,
      Eras: [1],
      TwoDigitYearMax: 2029,
      IsReadOnly: false,
    },
    DateSeparator: "/",
    TimeSeparator: ":",
    ShortDatePattern: "M/d/yyyy",
    LongDatePattern: "dddd, MMMM d, yyyy",
    ShortTimePattern: "h:mm tt",
    LongTimePattern: "h:mm:ss tt",
    FullDateTimePattern: "dddd, MMMM d, yyyy h:mm:ss tt",
    MonthDayPattern: "MMMM dd",
    YearMonthPattern: "MMMM yyyy",
    SortableDateTimePattern: "yyyy'-'MM'-'dd'T'HH':'mm':'ss",
    UniversalSortableDateTimePattern: "yyyy'-'MM'-'dd HH':'mm':'ss'Z'",
  };
}
