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
                  <labels><label description="Topic" languagecode="1033" /></labels>
                  <control id="subject" datafieldname="subject" classid="{4273EDBD-AC1D-40D3-9FB2-095C621B552D}" />
                </cell></row>
                <row><cell>
                  <labels><label description="State" languagecode="1033" /></labels>
                  <control id="fw_stateid" datafieldname="fw_stateid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" />
                </cell></row>
                <row><cell>
                  <labels><label description="County" languagecode="1033" /></labels>
                  <control id="fw_countyid" datafieldname="fw_countyid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" />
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
    <Library name="fw_/lead-classic.js" libraryUniqueId="{b60aa2a8-8ffc-5b51-a274-de461e6c9e1d}" />
  </formLibraries>
  <events>
    <event name="onload" application="false" active="true">
      <Handlers>
        <Handler functionName="Fw.LeadClassic.onLoad" libraryName="fw_/lead-classic.js" passExecutionContext="false"
          enabled="true" handlerUniqueId="{5b899d18-8d2c-5327-bf96-5118c4665ddb}" />
      </Handlers>
    </event>
  </events>
</form>
