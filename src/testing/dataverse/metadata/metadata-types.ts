/** A type of the metadata model, as far as a query needs it to tell a wrong name from a property that a file lacks. */
export interface MetadataType {
  readonly name: string;
  readonly properties: readonly string[];
  /** What comes only with `$expand`, and its type. */
  readonly navigations: Readonly<Record<string, MetadataType>>;
}

function type(name: string, properties: string, navigations: MetadataType["navigations"] = {}): MetadataType {
  return { name, properties: ["MetadataId", "HasChanged", ...properties.trim().split(/\s+/)], navigations };
}

const COMMON = "IsManaged IsCustomizable IntroducedVersion";
const RELATIONSHIP = `${COMMON} SchemaName RelationshipType IsCustomRelationship IsValidForAdvancedFind SecurityTypes`;

const ONE_TO_MANY = type(
  "OneToManyRelationshipMetadata",
  `${RELATIONSHIP} ReferencedAttribute ReferencedEntity ReferencingAttribute ReferencingEntity IsHierarchical EntityKey
  ReferencedEntityNavigationPropertyName ReferencingEntityNavigationPropertyName RelationshipBehavior
  CascadeConfiguration AssociatedMenuConfiguration RelationshipAttributes`,
);

const MANY_TO_MANY = type(
  "ManyToManyRelationshipMetadata",
  `${RELATIONSHIP} IntersectEntityName Entity1LogicalName Entity1IntersectAttribute Entity1NavigationPropertyName
  Entity1AssociatedMenuConfiguration Entity2LogicalName Entity2IntersectAttribute Entity2NavigationPropertyName
  Entity2AssociatedMenuConfiguration`,
);

const KEY = type(
  "EntityKeyMetadata",
  `${COMMON} LogicalName SchemaName DisplayName EntityLogicalName KeyAttributes EntityKeyIndexStatus AsyncJob
  IsSynchronous IsExportKey IsSecondaryKey`,
);

const OPTION_SET = type(
  "OptionSetMetadata",
  `${COMMON} Name DisplayName Description IsGlobal IsCustomOptionSet OptionSetType ExternalTypeName
  ParentOptionSetName Options TrueOption FalseOption`,
);

export const ATTRIBUTE = type(
  "AttributeMetadata",
  `${COMMON} LogicalName SchemaName DisplayName Description EntityLogicalName AttributeOf AttributeType
  AttributeTypeName ColumnNumber DeprecatedVersion ExternalName InheritsFrom LinkedAttributeId AutoNumberFormat
  SourceType RequiredLevel IsCustomAttribute IsPrimaryId IsPrimaryName IsLogical IsSecured IsFilterable IsSearchable
  IsRetrievable IsRenameable IsAuditEnabled IsRequiredForForm IsDataSourceSecret IsGlobalFilterEnabled IsSortableEnabled
  IsValidForCreate IsValidForRead IsValidForUpdate IsValidForForm IsValidForGrid IsValidForAdvancedFind
  IsValidODataAttribute CanBeSecuredForCreate CanBeSecuredForRead CanBeSecuredForUpdate CanModifyAdditionalSettings
  CreatedOn ModifiedOn Settings`,
);

export const ENTITY = type(
  "EntityMetadata",
  `${COMMON} LogicalName SchemaName EntitySetName LogicalCollectionName CollectionSchemaName DisplayName
  DisplayCollectionName Description ObjectTypeCode OwnershipType PrimaryIdAttribute PrimaryNameAttribute
  PrimaryImageAttribute TableType ExternalName DataProviderId DataSourceId ActivityTypeMask EntityColor IconSmallName
  IconMediumName IconLargeName IconVectorName HasNotes HasActivities HasFeedback IsActivity IsActivityParty
  IsAuditEnabled IsBPFEntity IsBusinessProcessEnabled IsChildEntity IsConnectionsEnabled IsCustomEntity
  IsDocumentManagementEnabled IsDuplicateDetectionEnabled IsImportable IsIntersect IsLogicalEntity
  IsOptimisticConcurrencyEnabled IsPrivate IsQuickCreateEnabled IsValidForAdvancedFind IsValidForQueue
  ChangeTrackingEnabled Privileges CreatedOn ModifiedOn Settings`,
  {
    Attributes: ATTRIBUTE,
    ManyToOneRelationships: ONE_TO_MANY,
    OneToManyRelationships: ONE_TO_MANY,
    ManyToManyRelationships: MANY_TO_MANY,
    Keys: KEY,
  },
);

const FORMULA = "FormulaDefinition SourceTypeMask";
const RANGE = `MinValue MaxValue ImeMode ${FORMULA}`;
const CHOICES = { OptionSet: OPTION_SET, GlobalOptionSet: OPTION_SET };

function subtype(name: string, properties: string, navigations = {}): [string, MetadataType] {
  const own = type(`${name}AttributeMetadata`, properties, navigations);
  return [own.name, { ...own, properties: [...ATTRIBUTE.properties, ...own.properties] }];
}

/** The types that `Attributes` can be cast to. */
export const ATTRIBUTE_SUBTYPES: ReadonlyMap<string, MetadataType> = new Map([
  subtype("String", `MaxLength Format FormatName ImeMode YomiOf IsLocalizable DatabaseLength ${FORMULA}`),
  subtype("Memo", "MaxLength Format FormatName ImeMode IsLocalizable"),
  subtype("Integer", `Format ${RANGE}`),
  subtype("BigInt", "MinValue MaxValue"),
  subtype("Decimal", `Precision ${RANGE}`),
  subtype("Double", `Precision ${RANGE}`),
  subtype("Money", `Precision PrecisionSource CalculationOf IsBaseCurrency ${RANGE}`),
  subtype(
    "DateTime",
    `Format DateTimeBehavior CanChangeDateTimeBehavior MinSupportedValue MaxSupportedValue ImeMode ${FORMULA}`,
  ),
  subtype("Lookup", "Targets Format"),
  subtype("Boolean", `DefaultValue ${FORMULA}`, CHOICES),
  subtype("Enum", "DefaultFormValue", CHOICES),
  subtype("Picklist", `DefaultFormValue ParentPicklistLogicalName ChildPicklistLogicalNames ${FORMULA}`, CHOICES),
  subtype(
    "MultiSelectPicklist",
    `DefaultFormValue ParentPicklistLogicalName ChildPicklistLogicalNames ${FORMULA}`,
    CHOICES,
  ),
  subtype("State", "DefaultFormValue", CHOICES),
  subtype("Status", "DefaultFormValue", CHOICES),
  subtype("EntityName", "DefaultFormValue IsEntityReferenceStored", CHOICES),
  subtype("File", "MaxSizeInKB"),
  subtype("Image", "MaxSizeInKB MaxHeight MaxWidth IsPrimaryImage CanStoreFullImage"),
  subtype("UniqueIdentifier", "MetadataId"),
  subtype(
    "ManagedProperty",
    "ManagedPropertyLogicalName ParentAttributeName ParentComponentType ValueAttributeTypeCode",
  ),
]);
