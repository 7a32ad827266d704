<form>
  <tabs>
    <tab name="general">
      <labels><label description="General" languagecode="1033" /></labels>
      <columns>
        <column><sections>
          <section name="town">
            <labels><label description="Town" languagecode="1033" /></labels>
            <rows>
              <row><cell><control id="fab_name" datafieldname="fab_name" /></cell></row>
              <row><cell><control id="fab_code" datafieldname="fab_code" /></cell></row>
              <row><cell>
                <control id="banner" classid="{9FDF5F91-88B1-47F4-AD53-C11EFC01A01D}">
                  <parameters><Url>fab_/banner.html</Url></parameters>
                </control>
              </cell></row>
            </rows>
          </section>
        </sections></column>
      </columns>
    </tab>
  </tabs>
  <events>
    <event name="onload"><Handlers><Handler functionName="Other.onLoad" libraryName="other_/town.js" /></Handlers></event>
  </events>
</form>
