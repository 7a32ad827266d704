/** The `ObjectTypeCode` of tables that have the same one in every organisation. */
export const STANDARD_TYPE_CODES: ReadonlyMap<string, number> = new Map(
  Object.entries({
    account: 1,
    contact: 2,
    opportunity: 3,
    lead: 4,
    annotation: 5,
    systemuser: 8,
    team: 9,
    businessunit: 10,
    incident: 112,
    competitor: 123,
    activityparty: 135,
    product: 1024,
    role: 1036,
    quote: 1084,
    salesorder: 1088,
    invoice: 1090,
    territory: 2013,
    queue: 2020,
    activitypointer: 4200,
    appointment: 4201,
    email: 4202,
    fax: 4204,
    letter: 4207,
    phonecall: 4210,
    task: 4212,
    serviceappointment: 4214,
    recurringappointmentmaster: 4251,
    campaign: 4400,
    campaignresponse: 4401,
    campaignactivity: 4402,
    transactioncurrency: 9105,
  }),
);

/** Far above the codes that real custom tables get, so that one which a script has copied matches no table by chance. */
export const FIRST_MADE_UP_CODE = 900_000;
