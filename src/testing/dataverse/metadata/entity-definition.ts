/** An `EntityDefinitions` reply, as the service sends it. Only the properties that the test kit reads are named. */
export interface EntityDefinition {
  LogicalName: string;
  EntitySetName: string | null;
  PrimaryIdAttribute: string;
  PrimaryNameAttribute?: string | null;
  MetadataId?: string;
  DisplayName?: Label | null;
  IsActivity?: boolean | null;
  Attributes: readonly AttributeDefinition[];
  ManyToOneRelationships?: readonly OneToManyDefinition[];
  OneToManyRelationships?: readonly OneToManyDefinition[];
  ManyToManyRelationships?: readonly ManyToManyDefinition[];
  Keys?: readonly { LogicalName: string; KeyAttributes: readonly string[]; [property: string]: unknown }[];
  [property: string]: unknown;
}

export interface Label {
  UserLocalizedLabel?: { Label: string; LanguageCode?: number } | null;
  LocalizedLabels?: readonly { Label: string; LanguageCode?: number }[];
}

export interface OptionDefinition {
  Value: number;
  Label?: Label;
  State?: number;
  DefaultStatus?: number;
}

export interface OptionSetDefinition {
  Options?: readonly OptionDefinition[];
  TrueOption?: OptionDefinition;
  FalseOption?: OptionDefinition;
  [property: string]: unknown;
}

export interface AttributeDefinition {
  "@odata.type"?: string;
  LogicalName: string;
  AttributeType: string;
  AttributeTypeName?: { Value: string } | null;
  AttributeOf?: string | null;
  DisplayName?: Label | null;
  RequiredLevel?: { Value: string; [property: string]: unknown };
  IsValidForCreate?: boolean;
  IsValidForUpdate?: boolean;
  IsValidForRead?: boolean;
  Targets?: readonly string[];
  DateTimeBehavior?: { Value: string } | null;
  Format?: string | null;
  MaxLength?: number | null;
  MaxSizeInKB?: number | null;
  MinValue?: number | null;
  MaxValue?: number | null;
  Precision?: number | null;
  DefaultValue?: boolean | null;
  DefaultFormValue?: number | null;
  IsPrimaryImage?: boolean | null;
  CanStoreFullImage?: boolean | null;
  OptionSet?: OptionSetDefinition | null;
  GlobalOptionSet?: OptionSetDefinition | null;
  [property: string]: unknown;
}

export interface OneToManyDefinition {
  SchemaName: string;
  ReferencedEntity: string;
  ReferencingEntity: string;
  ReferencingAttribute: string;
  ReferencedEntityNavigationPropertyName: string | null;
  ReferencingEntityNavigationPropertyName: string | null;
  CascadeConfiguration?: { Delete?: string; [action: string]: unknown };
  [property: string]: unknown;
}

export interface ManyToManyDefinition {
  SchemaName: string;
  IntersectEntityName: string;
  Entity1LogicalName: string;
  Entity2LogicalName: string;
  Entity1IntersectAttribute: string;
  Entity2IntersectAttribute: string;
  Entity1NavigationPropertyName: string | null;
  Entity2NavigationPropertyName: string | null;
  [property: string]: unknown;
}
