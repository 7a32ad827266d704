<form>
  <tabs>
    <tab name="summary">
      <labels><label description="Summary" languagecode="1033" /></labels>
      <columns>
        <column width="100%">
          <sections>
            <section name="address" showlabel="true">
              <labels><label description="Address" languagecode="1033" /></labels>
              <rows>
                <row><cell>
                  <labels><label description="Account Name" languagecode="1033" /></labels>
                  <control id="name" datafieldname="name" classid="{4273EDBD-AC1D-40D3-9FB2-095C621B552D}" />
                </cell></row>
                <row><cell>
                  <labels><label description="Country" languagecode="1033" /></labels>
                  <control id="fw_countryid" datafieldname="fw_countryid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" />
                </cell></row>
                <row><cell>
                  <labels><label description="State" languagecode="1033" /></labels>
                  <control id="fw_stateid" datafieldname="fw_stateid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}">
                    <parameters><DisableMru>true</DisableMru></parameters>
                  </control>
                </cell></row>
                <row><cell>
                  <labels><label description="County" languagecode="1033" /></labels>
                  <control id="fw_countyid" datafieldname="fw_countyid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}">
                    <parameters><DisableMru>true</DisableMru></parameters>
                  </control>
                </cell></row>
                <row><cell>
                  <labels><label description="Locality" languagecode="1033" /></labels>
                  <control id="fw_localityid" datafieldname="fw_localityid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}">
                    <parameters><DisableMru>true</DisableMru></parameters>
                  </control>
                </cell></row>
              </rows>
            </section>
          </sections>
        </column>
      </columns>
    </tab>
  </tabs>
  <formLibraries>
    <Library name="fw_/formwright.js" libraryUniqueId="{1fbea585-7a06-586f-bb5a-99c997c6f9fb}" />
  </formLibraries>
  <events>
    <event name="onload" application="false" active="true">
      <Handlers>
        <Handler functionName="Formwright.filterLookupsOnLoad" libraryName="fw_/formwright.js" passExecutionContext="true"
          enabled="true" handlerUniqueId="{02b4c668-e343-5a90-b9fe-a0568d045ef5}"
          parameters='
            { control: "fw_stateid", tiers: [{ fw_countryid: "fw_countryid" }], autoSelect: true },
            { control: "fw_countyid", tiers: [{ fw_stateid: "fw_stateid" }], autoSelect: true },
            { control: "fw_localityid", tiers: [{ fw_countyid: "fw_countyid" }], autoSelect: true }' />
      </Handlers>
    </event>
  </events>
</form>
