import {
  address,
  choice,
  email,
  guid,
  lookup,
  memo,
  phone,
  readOnly,
  required,
  type StandardTable,
  STATES,
  text,
  yesNo,
} from "./columns.js";

export const systemuser: StandardTable = {
  label: "User",
  isBusinessOwned: true,
  lacks: STATES,
  columns: {
    ...address(1, { line: 1024, place: 128, region: 128, code: 40, telephone: 64 }),
    fullname: readOnly(text("Full Name", 200)),
    firstname: text("First Name", 256),
    middlename: text("Middle Name", 50),
    lastname: text("Last Name", 256),
    nickname: text("Nickname", 50),
    title: text("Title", 128),
    jobtitle: text("Job Title"),
    employeeid: text("Employee"),
    domainname: text("User Name", 1024),
    internalemailaddress: email("Primary Email"),
    personalemailaddress: email("Email 2"),
    mobilephone: phone("Mobile Phone", 64),
    homephone: phone("Home Phone"),
    isdisabled: { type: "boolean", label: "Status", labels: ["Enabled", "Disabled"] },
    islicensed: yesNo("User Licensed"),
    accessmode: choice(
      "Access Mode",
      ["Read-Write", "Administrative", "Read", "Support User", "Non-interactive", "Delegated Admin"],
      0,
    ),
    applicationid: guid("Application ID"),
    azureactivedirectoryobjectid: guid("Azure AD Object ID"),
    businessunitid: lookup("Business Unit", "businessunit", "business_unit_system_users"),
    parentsystemuserid: { ...lookup("Manager", "systemuser", "user_parent_user"), hierarchical: true },
    queueid: lookup("Default Queue", "queue", "queue_system_user"),
  },
  manyToMany: { systemuserroles_association: { target: "role", intersect: "systemuserroles" } },
};

export const team: StandardTable = {
  label: "Team",
  isBusinessOwned: true,
  lacks: STATES,
  columns: {
    name: required(text("Team Name", 160)),
    description: memo("Description"),
    emailaddress: email("Email"),
    isdefault: readOnly(yesNo("Is Default")),
    teamtype: choice("Team Type", ["Owner", "Access", "Security Group", "Office Group"], 0),
    azureactivedirectoryobjectid: guid("Object Id for a group"),
    administratorid: lookup("Administrator", "systemuser", "lk_teambase_administratorid"),
    businessunitid: lookup("Business Unit", "businessunit", "business_unit_teams"),
    queueid: lookup("Default Queue", "queue", "queue_team"),
  },
  manyToMany: {
    teammembership_association: { target: "systemuser", intersect: "teammembership" },
    teamroles_association: { target: "role", intersect: "teamroles" },
  },
};

export const businessunit: StandardTable = {
  label: "Business Unit",
  isBusinessOwned: true,
  lacks: STATES,
  columns: {
    ...address(1),
    name: required(text("Name", 160)),
    divisionname: text("Division"),
    costcenter: text("Cost Center"),
    description: memo("Description"),
    emailaddress: email("Email"),
    websiteurl: text("Website", 200, "Url"),
    isdisabled: yesNo("Is Disabled"),
    parentbusinessunitid: lookup("Parent Business", "businessunit", "business_unit_parent_business_unit"),
  },
};

export const role: StandardTable = {
  label: "Security Role",
  isBusinessOwned: true,
  ownership: "organization",
  lacks: STATES,
  columns: {
    name: required(text("Name")),
    roleidunique: readOnly(guid("Unique Id")),
    ismanaged: readOnly(yesNo("State")),
    businessunitid: lookup("Business Unit", "businessunit", "business_unit_roles"),
    parentroleid: readOnly(lookup("Parent Role", "role", "role_parent_role")),
    parentrootroleid: readOnly(lookup("Parent Root Role", "role", "role_parent_root_role")),
  },
};

export const queue: StandardTable = {
  label: "Queue",
  columns: {
    name: required(text("Name", 200)),
    description: memo("Description"),
    emailaddress: email("Incoming Email"),
    queueviewtype: choice("Type", ["Public", "Private"], 0),
  },
  manyToMany: { queuemembership_association: { target: "systemuser", intersect: "queuemembership" } },
};

function membership(entitySet: string, primaryId: string, first: string, second: string): StandardTable {
  return {
    entitySet,
    primaryId,
    ownership: "organization",
    lacks: [...STATES, "name", "createdon", "createdby", "modifiedon", "modifiedby"],
    columns: { [first]: { type: "guid" }, [second]: { type: "guid" } },
  };
}

/** The tables of the many-to-many relationships above. */
export const MEMBERSHIPS = {
  teammembership: membership("teammemberships", "teammembershipid", "teamid", "systemuserid"),
  systemuserroles: membership("systemuserrolescollection", "systemuserroleid", "systemuserid", "roleid"),
  teamroles: membership("teamrolescollection", "teamroleid", "teamid", "roleid"),
  queuemembership: membership("queuememberships", "queuemembershipid", "queueid", "systemuserid"),
};
