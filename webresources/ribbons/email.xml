<RibbonDiffXml>
  <CustomActions>
    <CustomAction Id="fw.email.Import.Action" Location="Mscrm.HomepageGrid.email.MainTab.Management.Controls._children" Sequence="50">
      <CommandUIDefinition>
        <Button Id="fw.email.Import" Command="fw.email.Import.Command" LabelText="Import e-mail" Sequence="50" TemplateAlias="isv" />
      </CommandUIDefinition>
    </CustomAction>
  </CustomActions>
  <Templates><RibbonTemplates Id="Mscrm.Templates" /></Templates>
  <CommandDefinitions>
    <CommandDefinition Id="fw.email.Import.Command">
      <EnableRules />
      <DisplayRules />
      <Actions>
        <JavaScriptFunction Library="$webresource:fw_/email-import.js" FunctionName="Fw.EmailImport.run">
          <CrmParameter Value="SelectedControl" />
        </JavaScriptFunction>
      </Actions>
    </CommandDefinition>
  </CommandDefinitions>
  <RuleDefinitions><TabDisplayRules /><DisplayRules /><EnableRules /></RuleDefinitions>
  <LocLabels />
</RibbonDiffXml>
