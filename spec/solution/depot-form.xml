<?xml version="1.0" encoding="utf-8"?>
<forms>
  <systemform>
    <formid>{0A1B2C3D-0000-4000-8000-00000000F0F0}</formid>
    <form>
      <hiddencontrols>
        <data id="fab_code" datafieldname="fab_code" classid="{4273EDBD-AC1D-40d3-9FB2-095C621B552D}" />
      </hiddencontrols>
      <tabs>
        <tab name="summary">
          <labels>
            <label description="Résumé" languagecode="1036" />
            <label description="Summary" languagecode="1033" />
          </labels>
          <columns>
            <column width="60%">
              <sections>
                <section name="main" columns="11" showlabel="false">
                  <labels><label description="Café &amp; yard" languagecode="1033" /></labels>
                  <rows>
                    <row>
                      <cell>
                        <labels><label description="Depot name" languagecode="1033" /></labels>
                        <control id="fab_name" classid="{4273EDBD-AC1D-40d3-9FB2-095C621B552D}" datafieldname="fab_name" />
                      </cell>
                      <cell>
                        <control id="fab_regionid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" datafieldname="fab_regionid" />
                      </cell>
                    </row>
                    <row>
                      <cell>
                        <control id="fab_townid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" datafieldname="fab_townid">
                          <parameters>
                            <FilterRelationshipName>fab_region_fab_town_fab_regionid</FilterRelationshipName>
                            <DependentAttributeName>fab_depot.fab_regionid</DependentAttributeName>
                          </parameters>
                        </control>
                      </cell>
                      <cell />
                    </row>
                  </rows>
                </section>
              </sections>
            </column>
            <column width="40%">
              <sections>
                <section name="side">
                  <rows>
                    <row>
                      <cell>
                        <control id="region_card" classid="{5C5600E0-1D6E-4205-A272-BE80DA87FD42}" datafieldname="fab_regionid" />
                      </cell>
                    </row>
                    <row>
                      <cell>
                        <control id="fab_bays" classid="{F9A8A302-114E-466A-B582-6771B2AE0D92}" datafieldname="fab_bays" disabled="true" uniqueid="{0A1B2C3D-0000-4000-8000-00000000C0C0}" />
                      </cell>
                    </row>
                  </rows>
                </section>
              </sections>
            </column>
          </columns>
        </tab>
        <tab name="details">
          <labels><label description="Details" languagecode="1033" /></labels>
          <columns>
            <column width="100%">
              <sections>
                <section name="more">
                  <rows>
                    <row>
                      <cell>
                        <control id="fab_regionid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" datafieldname="fab_regionid" />
                      </cell>
                    </row>
                    <row>
                      <cell visible="false">
                        <control id="fab_opened" classid="{5B773807-9FB2-42DB-97C3-7A91EFF8ADFF}" datafieldname="fab_opened" />
                      </cell>
                    </row>
                  </rows>
                </section>
              </sections>
            </column>
          </columns>
          <events>
            <event name="tabstatechange">
              <Handlers>
                <Handler functionName="Fab.Depot.onTab" libraryName="fab_/depot.js" enabled="true" passExecutionContext="true" />
              </Handlers>
            </event>
          </events>
        </tab>
      </tabs>
      <header>
        <rows>
          <row>
            <cell>
              <control id="header_fab_regionid" classid="{270BD3DB-D9AF-4782-9025-509E298DEC0A}" datafieldname="fab_regionid" />
            </cell>
          </row>
        </rows>
      </header>
      <controlDescriptions>
        <controlDescription forControl="{0a1b2c3d-0000-4000-8000-00000000c0c0}">
          <customControl id="{C6D124CA-7EDA-4A60-AEA9-7FB8D318B68F}" />
          <customControl name="fab_Fabrikam.Slider" formFactor="2" />
        </controlDescription>
      </controlDescriptions>
      <formLibraries>
        <Library name="fab_/depot.js" />
      </formLibraries>
      <events>
        <event name="onload">
          <InternalHandlers>
            <Handler functionName="AppCommon.onLoad" libraryName="AppCommon/main.js" enabled="true" />
          </InternalHandlers>
          <Handlers>
            <Handler functionName="window.Fab.Depot.onLoad" libraryName="fab_/depot.js" enabled="true" passExecutionContext="true" parameters="'north', { bays: [1, 2] }" />
            <Handler functionName="Fab.Depot.retired" libraryName="fab_/depot.js" enabled="false" />
          </Handlers>
        </event>
        <event name="onchange" attribute="fab_name">
          <Handlers>
            <Handler functionName="Fab.Depot.onName" libraryName="fab_/depot.js" enabled="true" passExecutionContext="false" parameters="7" />
          </Handlers>
        </event>
      </events>
    </form>
    <LocalizedNames>
      <LocalizedName description="Depot" languagecode="1033" />
    </LocalizedNames>
  </systemform>
</forms>
