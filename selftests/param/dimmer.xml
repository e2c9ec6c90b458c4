<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-2.0 -->
<!-- A made-up device with what is awkward for a tool: an overlay, a unit switch, hostile texts. -->
<IODevice xmlns="http://www.io-link.com/IODD/2010/10" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <DocumentInfo version="V1.0" releaseDate="2026-12-01" copyright="IO-Link for Linux"/>
  <ProfileBody>
    <DeviceIdentity vendorId="65000" vendorName="IO-Link for Linux" deviceId="2001">
      <VendorText textId="T_Device"/>
      <VendorUrl textId="T_Device"/>
      <DeviceName textId="T_Device"/>
      <DeviceFamily textId="T_Device"/>
      <DeviceVariantCollection>
        <DeviceVariant productId="TEST-DIMMER"><Name textId="T_Device"/><Description textId="T_Device"/></DeviceVariant>
      </DeviceVariantCollection>
    </DeviceIdentity>
    <DeviceFunction>
      <Features blockParameter="false" dataStorage="false"/>
      <VariableCollection>
        <StdVariableRef id="V_DirectParameters_1"/>
        <StdVariableRef id="V_DirectParameters_2"/>
        <StdVariableRef id="V_SystemCommand"><StdSingleValueRef value="130"/></StdVariableRef>
        <StdVariableRef id="V_VendorName" defaultValue="IO-Link for Linux"/>
        <StdVariableRef id="V_ProductName" defaultValue="Dimmer"/>
        <DirectParameterOverlay id="V_Page" accessRights="rw">
          <Datatype xsi:type="RecordT" bitLength="128">
            <RecordItem subindex="1" bitOffset="124"><SimpleDatatype xsi:type="UIntegerT" bitLength="4"/><Name textId="T_Ramp"/></RecordItem>
            <RecordItem subindex="2" bitOffset="112"><SimpleDatatype xsi:type="UIntegerT" bitLength="12"/><Name textId="T_Delay"/></RecordItem>
          </Datatype>
          <RecordItemInfo subindex="1" defaultValue="3"/>
          <RecordItemInfo subindex="2" defaultValue="513"/>
          <Name textId="T_Page"/>
        </DirectParameterOverlay>
        <Variable id="V_Unit" index="64" accessRights="rw" defaultValue="0">
          <Datatype xsi:type="UIntegerT" bitLength="8">
            <SingleValue value="0"><Name textId="T_Celsius"/></SingleValue>
            <SingleValue value="1"><Name textId="T_Fahrenheit"/></SingleValue>
          </Datatype>
          <Name textId="T_Unit"/>
        </Variable>
        <Variable id="V_Limit" index="65" accessRights="rw" defaultValue="600">
          <Datatype xsi:type="IntegerT" bitLength="16"><ValueRange lowerValue="-200" upperValue="900"/></Datatype>
          <Name textId="T_Limit"/>
        </Variable>
        <Variable id="V_Place" index="66" accessRights="rw" defaultValue="Küche #1; &quot;B&quot;">
          <Datatype xsi:type="StringT" fixedLength="232" encoding="UTF-8"/>
          <Name textId="T_Place"/>
        </Variable>
        <Variable id="V_Password" index="67" accessRights="wo">
          <Datatype xsi:type="UIntegerT" bitLength="16"/>
          <Name textId="T_Password"/>
        </Variable>
        <Variable id="V_Gain1" index="68" accessRights="rw" defaultValue="1">
          <Datatype xsi:type="UIntegerT" bitLength="8"><ValueRange lowerValue="1" upperValue="9"/></Datatype>
          <Name textId="T_Gain"/>
        </Variable>
        <Variable id="V_Gain2" index="69" accessRights="ro" defaultValue="2">
          <Datatype xsi:type="UIntegerT" bitLength="8"/>
          <Name textId="T_Gain"/>
        </Variable>
      </VariableCollection>
      <ProcessDataCollection>
        <ProcessData id="P_Data">
          <ProcessDataIn id="PI_Data" bitLength="24">
            <Datatype xsi:type="RecordT" bitLength="24">
              <RecordItem subindex="1" bitOffset="8"><SimpleDatatype xsi:type="IntegerT" bitLength="16"/><Name textId="T_Heat"/></RecordItem>
              <RecordItem subindex="2" bitOffset="0">
                <SimpleDatatype xsi:type="UIntegerT" bitLength="8"><SingleValue value="0"><Name textId="T_Hostile"/></SingleValue></SimpleDatatype>
                <Name textId="T_Formula"/>
              </RecordItem>
            </Datatype>
            <Name textId="T_Device"/>
          </ProcessDataIn>
          <ProcessDataOut id="PO_Data" bitLength="8">
            <Datatype xsi:type="UIntegerT" bitLength="8"><ValueRange lowerValue="0" upperValue="200"/></Datatype>
            <Name textId="T_Level"/>
          </ProcessDataOut>
        </ProcessData>
      </ProcessDataCollection>
      <EventCollection>
        <Event code="6200" type="Warning"><Name textId="T_Hot"/><Description textId="T_Cool"/></Event>
      </EventCollection>
      <UserInterface>
        <ProcessDataRefCollection>
          <ProcessDataRef processDataId="PI_Data"><ProcessDataRecordItemInfo subindex="1" gradient="0.1" unitCode="1001"/></ProcessDataRef>
          <ProcessDataRef processDataId="PO_Data"><ProcessDataInfo gradient="0.5" unitCode="1342"/></ProcessDataRef>
        </ProcessDataRefCollection>
        <MenuCollection>
          <Menu id="M_Identity"><VariableRef variableId="V_ProductName"/><VariableRef variableId="V_Place"/></Menu>
          <Menu id="M_Celsius"><Name textId="T_Celsius"/><VariableRef variableId="V_Limit" gradient="0.1" unitCode="1001"/></Menu>
          <Menu id="M_Fahrenheit"><Name textId="T_Fahrenheit"/><VariableRef variableId="V_Limit" gradient="0.18" offset="32" unitCode="1002"/></Menu>
          <Menu id="M_Settings">
            <MenuRef menuId="M_Celsius"><Condition variableId="V_Unit" value="0"/></MenuRef>
            <MenuRef menuId="M_Fahrenheit"><Condition variableId="V_Unit" value="1"/></MenuRef>
            <VariableRef variableId="V_Unit"/>
            <VariableRef variableId="V_Page"/>
            <VariableRef variableId="V_Password"/>
            <VariableRef variableId="V_Gain1"/>
            <VariableRef variableId="V_SystemCommand"><Button buttonValue="130"><Description textId="T_Sure"/><ActionStartedMessage textId="T_Done"/></Button></VariableRef>
          </Menu>
        </MenuCollection>
        <ObserverRoleMenuSet><IdentificationMenu menuId="M_Identity"/></ObserverRoleMenuSet>
        <MaintenanceRoleMenuSet><IdentificationMenu menuId="M_Identity"/></MaintenanceRoleMenuSet>
        <SpecialistRoleMenuSet><IdentificationMenu menuId="M_Identity"/><ParameterMenu menuId="M_Settings"/></SpecialistRoleMenuSet>
      </UserInterface>
    </DeviceFunction>
  </ProfileBody>
  <CommNetworkProfile xsi:type="IOLinkCommNetworkProfileT" iolinkRevision="V1.1">
    <TransportLayers><PhysicalLayer bitrate="COM3" minCycleTime="4000" sioSupported="false" mSequenceCapability="45"/></TransportLayers>
  </CommNetworkProfile>
  <ExternalTextCollection>
    <PrimaryLanguage xml:lang="en">
      <Text id="T_Device" value="Dimmer"/>
      <Text id="T_Page" value="Page"/>
      <Text id="T_Ramp" value="Ramp"/>
      <Text id="T_Delay" value="Delay"/>
      <Text id="T_Unit" value="Unit"/>
      <Text id="T_Celsius" value="Celsius"/>
      <Text id="T_Fahrenheit" value="Fahrenheit"/>
      <Text id="T_Limit" value="Heat limit"/>
      <Text id="T_Place" value="Place"/>
      <Text id="T_Password" value="Password"/>
      <Text id="T_Gain" value="Gain"/>
      <Text id="T_Heat" value="Heat"/>
      <Text id="T_Level" value="Level"/>
      <Text id="T_Formula" value="=SUM(1,&quot;2&quot;)"/>
      <Text id="T_Hostile" value="@x&#x9b;2J;=1"/>
      <Text id="T_Hot" value="Too hot&#x9b;"/>
      <Text id="T_Cool" value="Let it cool"/>
      <Text id="T_Sure" value="All settings are lost"/>
      <Text id="T_Done" value="Settings restored"/>
    </PrimaryLanguage>
    <Language xml:lang="de">
      <Text id="T_Heat" value="Wärme"/>
      <Text id="T_Celsius" value="Grad"/>
    </Language>
  </ExternalTextCollection>
</IODevice>
