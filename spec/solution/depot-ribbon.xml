<?xml version="1.0" encoding="utf-8"?>
<RibbonDiffXml>
  <CustomActions>
    <CustomAction Id="fab.inspect.action" Location="Mscrm.Form.fab_depot.MainTab.Save.Controls._children" Sequence="20">
      <CommandUIDefinition>
        <Button Id="fab.inspect.button" Command="fab.inspect" LabelText="$LocLabels:fab.inspect.label" />
      </CommandUIDefinition>
    </CustomAction>
    <CustomAction Id="fab.merge.action" Location="Mscrm.HomepageGrid.fab_depot.MainTab.Management.Controls._children">
      <CommandUIDefinition>
        <Button Id="fab.merge.button" Command="fab.merge" LabelText="Merge" Sequence="10" />
      </CommandUIDefinition>
    </CustomAction>
  </CustomActions>
  <CommandDefinitions>
    <CommandDefinition Id="fab.inspect">
      <EnableRules>
        <EnableRule Id="Mscrm.FormStateNotNew" />
        <EnableRule Id="fab.canInspect" />
      </EnableRules>
      <Actions>
        <JavaScriptFunction FunctionName="Fab.Depot.inspect" Library="$webresource:fab_/depot.js">
          <CrmParameter Value="PrimaryControl" />
          <CrmParameter Value="FirstPrimaryItemId" />
          <StringParameter Value="café" />
          <IntParameter Value="3" />
          <BoolParameter Value="true" />
        </JavaScriptFunction>
      </Actions>
    </CommandDefinition>
    <CommandDefinition Id="fab.merge">
      <EnableRules>
        <EnableRule Id="fab.two" />
      </EnableRules>
      <Actions>
        <JavaScriptFunction FunctionName="Fab.Depot.merge" Library="$webresource:fab_/depot.js">
          <CrmParameter Value="SelectedControlSelectedItemReferences" />
          <CrmParameter Value="SelectedControl" />
        </JavaScriptFunction>
      </Actions>
    </CommandDefinition>
  </CommandDefinitions>
  <RuleDefinitions>
    <EnableRules>
      <EnableRule Id="fab.canInspect">
        <CustomRule FunctionName="Fab.Depot.canInspect" Library="$webresource:fab_/depot.js">
          <CrmParameter Value="PrimaryControl" />
        </CustomRule>
      </EnableRule>
      <EnableRule Id="fab.two">
        <SelectionCountRule Minimum="2" Maximum="2" />
      </EnableRule>
      <EnableRule Id="fab.newOrNamed">
        <OrRule>
          <Or><FormStateRule State="Create" /></Or>
          <Or><ValueRule Field="fab_name" Value="null" InvertResult="true" /></Or>
        </OrRule>
      </EnableRule>
      <EnableRule Id="fab.privileged">
        <RecordPrivilegeRule PrivilegeType="Write" AppliesTo="PrimaryEntity" />
      </EnableRule>
    </EnableRules>
  </RuleDefinitions>
  <LocLabels>
    <LocLabel Id="fab.inspect.label">
      <Titles><Title description="Inspect" languagecode="1033" /></Titles>
    </LocLabel>
  </LocLabels>
</RibbonDiffXml>
