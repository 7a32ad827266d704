<form>
  <tabs>
    <tab name="summary">
      <labels><label description="Summary" languagecode="1033" /></labels>
      <columns>
        <column width="100%">
          <sections>
            <section name="contact" showlabel="true">
              <labels><label description="Contact" languagecode="1033" /></labels>
              <rows>
                <row><cell>
                  <labels><label description="Topic" languagecode="1033" /></labels>
                  <control id="subject" datafieldname="subject" classid="{4273EDBD-AC1D-40D3-9FB2-095C621B552D}" />
                </cell></row>
                <row><cell>
                  <labels><label description="First Name" languagecode="1033" /></labels>
                  <control id="firstname" datafieldname="firstname" classid="{4273EDBD-AC1D-40D3-9FB2-095C621B552D}" />
                </cell></row>
                <row><cell>
                  <labels><label description="Last Name" languagecode="1033" /></labels>
                  <control id="lastname" datafieldname="lastname" classid="{4273EDBD-AC1D-40D3-9FB2-095C621B552D}" />
                </cell></row>
                <row><cell>
                  <labels><label description="Existing Contact" languagecode="1033" /></labels>
                  <control id="parentcontactid" datafieldname="parentcontactid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}">
                    <parameters><DisableMru>true</DisableMru></parameters>
                  </control>
                </cell></row>
                <row><cell>
                  <labels><label description="Phone" languagecode="1033" /></labels>
                  <control id="telephone1" datafieldname="telephone1" classid="{4273EDBD-AC1D-40D3-9FB2-095C621B552D}" />
                </cell></row>
              </rows>
            </section>
            <section name="address" showlabel="true">
              <labels><label description="Address" languagecode="1033" /></labels>
              <rows>
                <row><cell>
                  <labels><label description="State" languagecode="1033" /></labels>
                  <control id="fw_stateid" datafieldname="fw_stateid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" />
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
            <section name="installation" showlabel="true">
              <labels><label description="Installation" languagecode="1033" /></labels>
              <rows>
                <row><cell>
                  <labels><label description="Campaign" languagecode="1033" /></labels>
                  <control id="campaignid" datafieldname="campaignid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" />
                </cell></row>
                <row><cell>
                  <labels><label description="Call Type" languagecode="1033" /></labels>
                  <control id="fw_calltype" datafieldname="fw_calltype" classid="{3EF39988-22BB-4F0B-BBBE-64B5A3748AEE}" />
                </cell></row>
              </rows>
            </section>
            <section name="fee" showlabel="true">
              <labels><label description="Fee" languagecode="1033" /></labels>
              <rows>
                <row><cell>
                  <labels><label description="Installation Fee" languagecode="1033" /></labels>
                  <control id="fw_installfeeid" datafieldname="fw_installfeeid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}">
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
    <Library name="fw_/lead.js" libraryUniqueId="{c7ca52a6-c4de-5c66-879d-c086c8f90bc4}" />
  </formLibraries>
  <events>
    <event name="onload" application="false" active="true">
      <Handlers>
        <Handler functionName="Fw.Lead.onLoad" libraryName="fw_/lead.js" passExecutionContext="true"
          enabled="true" handlerUniqueId="{d7d1e7c8-af98-51a7-af42-951b07835835}" />
      </Handlers>
    </event>
  </events>
</form>
