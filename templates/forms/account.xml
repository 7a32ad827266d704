<form>
  <tabs>
    <tab name="general" id="{a3d13df2-4888-4f04-bcb4-2c39444fe9ec}">
      <labels><label description="General" languagecode="1033" /></labels>
      <columns>
        <column width="100%">
          <sections>
            <section name="delivery" showlabel="true" id="{5f16711e-fa01-454a-ab15-1e22d23c0fbf}">
              <labels><label description="Delivery" languagecode="1033" /></labels>
              <rows>
                <row>
                  <cell id="{aa41160b-0558-4f3d-95a2-1b6a41c73bca}">
                    <labels><label description="Account Name" languagecode="1033" /></labels>
                    <control id="name" datafieldname="name" classid="{4273EDBD-AC1D-40D3-9FB2-095C621B552D}" />
                  </cell>
                </row>
                <row>
                  <cell id="{61d03176-c1fb-4e6b-b890-82793f4a9c97}">
                    <labels><label description="Region" languagecode="1033" /></labels>
                    <control id="fab_regionid" datafieldname="fab_regionid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" />
                  </cell>
                </row>
                <row>
                  <cell id="{d6800fa2-588a-4e00-aed4-d37d8a2792da}">
                    <labels><label description="Depot" languagecode="1033" /></labels>
                    <control id="fab_depotid" datafieldname="fab_depotid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" />
                  </cell>
                </row>
              </rows>
            </section>
          </sections>
        </column>
      </columns>
    </tab>
  </tabs>
  <formLibraries>
    <Library name="fab_/account.js" libraryUniqueId="{d66977fc-335a-4296-9322-ce6c59f425e5}" />
  </formLibraries>
  <events>
    <event name="onload" application="false" active="true">
      <Handlers>
        <Handler functionName="Fab.Account.onLoad" libraryName="fab_/account.js" enabled="true"
          passExecutionContext="true" handlerUniqueId="{996cda75-1558-4983-9a11-001a483b644d}" />
      </Handlers>
    </event>
  </events>
</form>
