import {
  choice,
  type Columns,
  instant,
  lookup,
  memo,
  phone,
  readOnly,
  required,
  type StandardTable,
  STATES,
  text,
  whole,
  yesNo,
} from "./columns.js";

const LONGEST = 1_073_741_823;

const parties = (label: string): Columns[string] => ({
  type: "partylist",
  label,
  target: ["account", "contact", "queue", "systemuser"],
});
const DIRECTION: Columns[string] = {
  type: "boolean",
  label: "Direction",
  labels: ["Incoming", "Outgoing"],
  default: true,
};

/** `plural` ends the names of the relationships from what the activity is about. */
function activityColumns(plural: string): Columns {
  return {
    subject: required(text("Subject", 200)),
    description: memo("Description"),
    category: text("Category", 250),
    subcategory: text("Sub-Category", 250),
    prioritycode: { type: "choice", label: "Priority", options: { 0: "Low", 1: "Normal", 2: "High" }, default: 1 },
    scheduledstart: instant("Start Date"),
    scheduledend: instant("Due Date"),
    actualstart: { type: "datetime", label: "Actual Start", format: "DateOnly" },
    actualend: { type: "datetime", label: "Actual End", format: "DateOnly" },
    actualdurationminutes: whole("Duration"),
    scheduleddurationminutes: readOnly(whole("Scheduled Duration")),
    regardingobjectid: {
      type: "lookup",
      label: "Regarding",
      target: ["account", "contact"],
      collection: { account: `Account_${plural}`, contact: `Contact_${plural}` },
    },
  };
}

export const task: StandardTable = {
  label: "Task",
  activity: true,
  lacks: ["from", "to", "cc", "bcc"],
  columns: {
    ...activityColumns("Tasks"),
    percentcomplete: { type: "integer", label: "Percent Complete", min: 0, max: 100 },
  },
  states: {
    0: { label: "Open", statuses: { 2: "Not Started", 3: "In Progress", 4: "Waiting on someone else", 7: "Deferred" } },
    1: { label: "Completed", statuses: { 5: "Completed" } },
    2: { label: "Canceled", statuses: { 6: "Canceled" } },
  },
};

export const email: StandardTable = {
  label: "Email",
  activity: true,
  columns: {
    ...activityColumns("Emails"),
    subject: text("Subject", 800),
    description: memo("Description", LONGEST),
    from: parties("From"),
    to: parties("To"),
    cc: parties("Cc"),
    bcc: parties("Bcc"),
    sender: text("From", 250),
    torecipients: text("To Recipients", 500),
    messageid: text("Message ID", 320),
    trackingtoken: text("Tracking Token", 50),
    directioncode: DIRECTION,
    senton: readOnly(instant("Date Sent")),
    attachmentcount: readOnly(whole("Attachment Count")),
    parentactivityid: lookup("Parent Activity Id", "email", "email_email_parentactivityid"),
  },
  states: {
    0: { label: "Open", statuses: { 1: "Draft", 8: "Failed" } },
    1: { label: "Completed", statuses: { 2: "Completed", 3: "Sent", 4: "Received", 6: "Pending Send", 7: "Sending" } },
    2: { label: "Canceled", statuses: { 5: "Canceled" } },
  },
};

export const phonecall: StandardTable = {
  label: "Phone Call",
  activity: true,
  columns: {
    ...activityColumns("Phonecalls"),
    from: parties("Call From"),
    to: parties("Call To"),
    phonenumber: phone("Phone Number", 200),
    directioncode: DIRECTION,
    leftvoicemail: yesNo("Left Voice Mail"),
  },
  states: {
    0: { label: "Open", statuses: { 1: "Open" } },
    1: { label: "Completed", statuses: { 2: "Made", 4: "Received" } },
    2: { label: "Canceled", statuses: { 3: "Canceled" } },
  },
};

export const appointment: StandardTable = {
  label: "Appointment",
  activity: true,
  columns: {
    ...activityColumns("Appointments"),
    description: memo("Description", 1_048_576),
    scheduledstart: required(instant("Start Time")),
    scheduledend: required(instant("End Time")),
    scheduleddurationminutes: whole("Duration"),
    location: text("Location", 200),
    isalldayevent: yesNo("All Day Event"),
    organizer: parties("Organizer"),
    requiredattendees: parties("Required Attendees"),
    optionalattendees: parties("Optional Attendees"),
    instancetypecode: readOnly(
      choice(
        "Recurring Instance Type",
        [
          "Not Recurring",
          "Recurring Master",
          "Recurring Instance",
          "Recurring Exception",
          "Recurring Future Exception",
        ],
        0,
      ),
    ),
  },
  states: {
    0: { label: "Open", statuses: { 1: "Free", 2: "Tentative" } },
    1: { label: "Completed", statuses: { 3: "Completed" } },
    2: { label: "Canceled", statuses: { 4: "Canceled" } },
    3: { label: "Scheduled", statuses: { 5: "Busy", 6: "Out of Office" } },
  },
};

export const annotation: StandardTable = {
  label: "Note",
  primaryName: "subject",
  lacks: STATES,
  columns: {
    subject: text("Title", 500),
    notetext: memo("Description", 100_000),
    isdocument: yesNo("Is Document"),
    filename: text("File Name", 255),
    filesize: readOnly(whole("File Size (Bytes)")),
    mimetype: text("Mime Type", 256),
    documentbody: text("Document", LONGEST),
    objecttypecode: { type: "entityname", label: "Object Type" },
    objectid: {
      type: "lookup",
      label: "Regarding",
      target: ["account", "contact"],
      collection: { account: "Account_Annotation", contact: "Contact_Annotation" },
    },
  },
};
