<RibbonDiffXml>
  <CustomActions>
    <CustomAction Id="fab.addVan.action" Location="Mscrm.Form.fab_depot.MainTab.Controls._children">
      <CommandUIDefinition><Button Id="fab.addVan.button" Command="fab.addVan" LabelText="Add van" /></CommandUIDefinition>
    </CustomAction>
    <CustomAction Id="fab.readNotes.action" Location="Mscrm.Form.fab_depot.MainTab.Controls._children">
      <CommandUIDefinition><Button Id="fab.readNotes.button" Command="fab.readNotes" LabelText="Read notes" /></CommandUIDefinition>
    </CustomAction>
    <CustomAction Id="fab.remove.action" Location="Mscrm.HomepageGrid.fab_depot.MainTab.Controls._children">
      <CommandUIDefinition><Button Id="fab.remove.button" Command="fab.remove" LabelText="Remove" /></CommandUIDefinition>
    </CustomAction>
  </CustomActions>
  <CommandDefinitions>
    <CommandDefinition Id="fab.addVan">
      <EnableRules><EnableRule Id="fab.isStored" /></EnableRules>
      <Actions>
        <JavaScriptFunction FunctionName="Fab.Commands.addVan" Library="$webresource:fab_/commands.js">
          <CrmParameter Value="PrimaryControl" />
        </JavaScriptFunction>
      </Actions>
    </CommandDefinition>
    <CommandDefinition Id="fab.readNotes">
      <Actions>
        <JavaScriptFunction FunctionName="Fab.Commands.readNotes" Library="$webresource:fab_/commands.js">
          <CrmParameter Value="PrimaryControl" />
        </JavaScriptFunction>
      </Actions>
    </CommandDefinition>
    <CommandDefinition Id="fab.remove">
      <EnableRules><EnableRule Id="Mscrm.SelectionCountAtLeastOne" /></EnableRules>
      <Actions>
        <JavaScriptFunction FunctionName="Fab.Commands.remove" Library="$webresource:fab_/commands.js">
          <CrmParameter Value="SelectedControlSelectedItemIds" />
        </JavaScriptFunction>
      </Actions>
    </CommandDefinition>
  </CommandDefinitions>
  <RuleDefinitions><EnableRules>
    <EnableRule Id="fab.isStored">
      <CustomRule FunctionName="Fab.Commands.isStored" Library="$webresource:fab_/commands.js">
        <CrmParameter Value="PrimaryControl" />
      </CustomRule>
    </EnableRule>
  </EnableRules></RuleDefinitions>
</RibbonDiffXml>
