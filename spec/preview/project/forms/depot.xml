<form>
  <tabs>
    <tab name="general">
      <labels><label description="General" languagecode="1033" /></labels>
      <columns>
        <column><sections>
          <section name="place">
            <labels><label description="Place" languagecode="1033" /></labels>
            <rows>
              <row><cell><control id="fab_name" datafieldname="fab_name" /></cell></row>
              <row><cell><control id="fab_regionid" datafieldname="fab_regionid" /></cell></row>
              <row><cell><control id="fab_townid" datafieldname="fab_townid" /></cell></row>
              <row><cell><control id="fab_notes" datafieldname="fab_notes" /></cell></row>
            </rows>
          </section>
        </sections></column>
        <column><sections>
          <section name="building">
            <labels><label description="Building" languagecode="1033" /></labels>
            <rows>
              <row><cell><control id="fab_kind" datafieldname="fab_kind" /></cell></row>
              <row><cell><control id="fab_seats" datafieldname="fab_seats" /></cell></row>
              <row><cell><control id="fab_rent" datafieldname="fab_rent" /></cell></row>
              <row><cell><control id="fab_heated" datafieldname="fab_heated" /></cell></row>
              <row><cell><control id="fab_days" datafieldname="fab_days" /></cell></row>
              <row><cell><control id="fab_opened" datafieldname="fab_opened" /></cell></row>
              <row><cell><control id="fab_inspected" datafieldname="fab_inspected" /></cell></row>
            </rows>
          </section>
        </sections></column>
      </columns>
    </tab>
    <tab name="fleet">
      <labels><label description="Fleet" languagecode="1033" /></labels>
      <columns>
        <column><sections>
          <section name="fleet">
            <labels><label description="Fleet" languagecode="1033" /></labels>
            <rows>
              <row><cell>
                <labels><label description="Vans" languagecode="1033" /></labels>
                <control id="vans" indicationOfSubgrid="true"><parameters>
                  <TargetEntityType>fab_van</TargetEntityType>
                  <RelationshipName>fab_depot_fab_van_fab_depotid</RelationshipName>
                </parameters></control>
              </cell></row>
            </rows>
          </section>
        </sections></column>
      </columns>
    </tab>
  </tabs>
  <header><rows>
    <row><cell><control id="header_ownerid" datafieldname="ownerid" disabled="true" /></cell></row>
  </rows></header>
  <events>
    <event name="onload"><Handlers>
      <Handler functionName="Fab.Depot.onLoad" libraryName="fab_/depot.js" passExecutionContext="true" />
    </Handlers></event>
    <event name="onchange" attribute="fab_seats"><Handlers>
      <Handler functionName="Fab.Depot.onSeatsChange" libraryName="fab_/depot.js" passExecutionContext="true" parameters="100" />
    </Handlers></event>
    <event name="onchange" attribute="fab_kind"><Handlers>
      <Handler functionName="Fab.Depot.onKindChange" libraryName="fab_/depot.js" passExecutionContext="true" />
    </Handlers></event>
  </events>
</form>
