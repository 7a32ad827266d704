<RibbonDiffXml>
  <CustomActions>
    <CustomAction Id="fw.lead.AddNote.Action" Location="Mscrm.Form.lead.MainTab.Actions.Controls._children" Sequence="50">
      <CommandUIDefinition>
        <Button Id="fw.lead.AddNote" Command="fw.lead.AddNote.Command" LabelText="Add locality note" Sequence="50" TemplateAlias="isv" />
      </CommandUIDefinition>
    </CustomAction>
  </CustomActions>
  <Templates><RibbonTemplates Id="Mscrm.Templates" /></Templates>
  <CommandDefinitions>
    <CommandDefinition Id="fw.lead.AddNote.Command">
      <EnableRules />
      <DisplayRules />
      <Actions>
        <JavaScriptFunction Library="$webresource:fw_/locality-note.js" FunctionName="Fw.LocalityNote.add">
          <CrmParameter Value="PrimaryControl" />
        </JavaScriptFunction>
      </Actions>
    </CommandDefinition>
  </CommandDefinitions>
  <RuleDefinitions><TabDisplayRules /><DisplayRules /><EnableRules /></RuleDefinitions>
  <LocLabels />
</RibbonDiffXml>
