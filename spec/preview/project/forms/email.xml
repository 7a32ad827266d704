<form>
  <tabs>
    <tab name="general">
      <labels><label description="General" languagecode="1033" /></labels>
      <columns>
        <column><sections>
          <section name="email">
            <labels><label description="Email" languagecode="1033" /></labels>
            <rows>
              <row><cell><control id="subject" datafieldname="subject" /></cell></row>
              <row><cell><control id="to" datafieldname="to" /></cell></row>
            </rows>
          </section>
        </sections></column>
      </columns>
    </tab>
  </tabs>
</form>
