<?xml version="1.0" encoding="UTF-8"?>
<!-- SPDX-License-Identifier: GPL-2.0 -->
<IODevice xmlns="http://www.io-link.com/IODD/2010/10" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.io-link.com/IODD/2010/10 IODD1.1.xsd">
  <DocumentInfo version="V1.0" releaseDate="2026-12-24" copyright="IO-Link for Linux"/>
  <ProfileHeader>
    <ProfileIdentification>IO Device Profile</ProfileIdentification>
    <ProfileRevision>1.1</ProfileRevision>
    <ProfileName>Device Profile for IO Devices</ProfileName>
    <ProfileSource>IO-Link Consortium</ProfileSource>
    <ProfileClassID>Device</ProfileClassID>
    <ISO15745Reference>
      <ISO15745Part>1</ISO15745Part>
      <ISO15745Edition>1</ISO15745Edition>
      <ProfileTechnology>IODD</ProfileTechnology>
    </ISO15745Reference>
  </ProfileHeader>
  <ProfileBody>
    <DeviceIdentity vendorId="65000" vendorName="IO-Link for Linux" deviceId="1003">
      <VendorText textId="T_Simulator"/>
      <VendorUrl textId="T_HttpsExampleOrg"/>
      <DeviceName textId="T_Device"/>
      <DeviceFamily textId="T_SimulatedDevices"/>
      <DeviceVariantCollection>
        <DeviceVariant productId="SIM-PRESSURE" deviceSymbol="IOLinkForLinux-PressureSwitch-pic.png">
          <Name textId="T_Variant"/>
          <Description textId="T_Range"/>
        </DeviceVariant>
      </DeviceVariantCollection>
    </DeviceIdentity>
    <DeviceFunction>
      <Features blockParameter="true" dataStorage="true"/>
      <VariableCollection>
        <StdVariableRef id="V_DirectParameters_1"/>
        <StdVariableRef id="V_DirectParameters_2"/>
        <StdVariableRef id="V_SystemCommand">
          <StdSingleValueRef value="130"/>
        </StdVariableRef>
        <StdVariableRef id="V_VendorName" defaultValue="IO-Link for Linux"/>
        <StdVariableRef id="V_VendorText" defaultValue="Simulator"/>
        <StdVariableRef id="V_ProductName" defaultValue="Simulated pressure switch"/>
        <StdVariableRef id="V_ProductID"/>
        <StdVariableRef id="V_ProductText" defaultValue="0 to 10 bar"/>
        <StdVariableRef id="V_SerialNumber"/>
        <StdVariableRef id="V_HardwareRevision"/>
        <StdVariableRef id="V_FirmwareRevision"/>
        <StdVariableRef id="V_ApplicationSpecificTag" defaultValue="***"/>
        <StdVariableRef id="V_ErrorCount"/>
        <StdVariableRef id="V_DeviceStatus"/>
        <StdVariableRef id="V_DetailedDeviceStatus" fixedLengthRestriction="16"/>
        <StdVariableRef id="V_ProcessDataInput"/>
        <Variable id="V_FunctionTag" index="25" accessRights="rw" defaultValue="***">
          <Datatype xsi:type="StringT" fixedLength="32" encoding="UTF-8"/>
          <Name textId="T_FunctionTag"/>
        </Variable>
        <Variable id="V_LocationTag" index="26" accessRights="rw" defaultValue="***">
          <Datatype xsi:type="StringT" fixedLength="32" encoding="UTF-8"/>
          <Name textId="T_LocationTag"/>
        </Variable>
        <Variable id="V_Unit" index="64" accessRights="rw" defaultValue="0">
          <Datatype xsi:type="UIntegerT" bitLength="8">
            <SingleValue value="0">
              <Name textId="T_Bar"/>
            </SingleValue>
            <SingleValue value="1">
              <Name textId="T_Kpa"/>
            </SingleValue>
          </Datatype>
          <Name textId="T_Unit"/>
          <Description textId="T_UnitHelp"/>
        </Variable>
        <Variable id="V_SwitchPoint" index="65" accessRights="rw" defaultValue="400">
          <Datatype xsi:type="UIntegerT" bitLength="16">
            <SingleValue value="0">
              <Name textId="T_Off"/>
            </SingleValue>
            <ValueRange lowerValue="50" upperValue="1000"/>
          </Datatype>
          <Name textId="T_SwitchPoint"/>
        </Variable>
        <Variable id="V_Delay" index="66" accessRights="rw" defaultValue="200">
          <Datatype xsi:type="UIntegerT" bitLength="16">
            <ValueRange lowerValue="0" upperValue="5000"/>
          </Datatype>
          <Name textId="T_Delay"/>
        </Variable>
      </VariableCollection>
      <ProcessDataCollection>
        <ProcessData id="P_Data">
          <ProcessDataIn id="PI_Data" bitLength="16">
            <Datatype xsi:type="RecordT" bitLength="16" subindexAccessSupported="false">
              <RecordItem subindex="1" bitOffset="2">
                <SimpleDatatype xsi:type="UIntegerT" bitLength="14">
                  <SingleValue value="16383">
                    <Name textId="T_Overload"/>
                  </SingleValue>
                  <ValueRange lowerValue="0" upperValue="1000"/>
                </SimpleDatatype>
                <Name textId="T_Pressure"/>
              </RecordItem>
              <RecordItem subindex="2" bitOffset="0">
                <SimpleDatatype xsi:type="BooleanT">
                  <SingleValue value="false">
                    <Name textId="T_Off"/>
                  </SingleValue>
                  <SingleValue value="true">
                    <Name textId="T_On"/>
                  </SingleValue>
                </SimpleDatatype>
                <Name textId="T_Output"/>
              </RecordItem>
            </Datatype>
            <Name textId="T_Input"/>
          </ProcessDataIn>
        </ProcessData>
      </ProcessDataCollection>
      <ErrorTypeCollection>
        <StdErrorTypeRef additionalCode="17"/>
        <StdErrorTypeRef additionalCode="18"/>
        <StdErrorTypeRef additionalCode="34"/>
        <StdErrorTypeRef additionalCode="35"/>
        <StdErrorTypeRef additionalCode="48"/>
        <StdErrorTypeRef additionalCode="49"/>
        <StdErrorTypeRef additionalCode="50"/>
        <StdErrorTypeRef additionalCode="51"/>
        <StdErrorTypeRef additionalCode="52"/>
        <StdErrorTypeRef additionalCode="53"/>
        <StdErrorTypeRef additionalCode="54"/>
        <StdErrorTypeRef additionalCode="65"/>
      </ErrorTypeCollection>
      <EventCollection>
        <Event code="6176" type="Warning">
          <Name textId="T_Blocked"/>
        </Event>
      </EventCollection>
      <UserInterface>
        <ProcessDataRefCollection>
          <ProcessDataRef processDataId="PI_Data">
            <ProcessDataRecordItemInfo subindex="1" gradient="0.01" offset="0" unitCode="1137" displayFormat="Dec.2"/>
          </ProcessDataRef>
        </ProcessDataRefCollection>
        <MenuCollection>
          <Menu id="M_Identification">
            <Name textId="T_Identification"/>
            <VariableRef variableId="V_VendorName"/>
            <VariableRef variableId="V_VendorText"/>
            <VariableRef variableId="V_ProductName"/>
            <VariableRef variableId="V_ProductID"/>
            <VariableRef variableId="V_ProductText"/>
            <VariableRef variableId="V_SerialNumber"/>
            <VariableRef variableId="V_HardwareRevision"/>
            <VariableRef variableId="V_FirmwareRevision"/>
            <VariableRef variableId="V_ApplicationSpecificTag"/>
            <VariableRef variableId="V_FunctionTag"/>
            <VariableRef variableId="V_LocationTag"/>
          </Menu>
          <Menu id="M_Bar">
            <Name textId="T_Output"/>
            <VariableRef variableId="V_SwitchPoint" gradient="0.01" offset="0" unitCode="1137" displayFormat="Dec.2"/>
          </Menu>
          <Menu id="M_Kpa">
            <Name textId="T_Output"/>
            <VariableRef variableId="V_SwitchPoint" gradient="1" offset="0" unitCode="1133" displayFormat="Dec.0"/>
          </Menu>
          <Menu id="M_Parameter">
            <Name textId="T_Parameter"/>
            <VariableRef variableId="V_Unit"/>
            <MenuRef menuId="M_Bar">
              <Condition variableId="V_Unit" value="0"/>
            </MenuRef>
            <MenuRef menuId="M_Kpa">
              <Condition variableId="V_Unit" value="1"/>
            </MenuRef>
            <VariableRef variableId="V_Delay" gradient="0.001" offset="0" unitCode="1054" displayFormat="Dec.3"/>
          </Menu>
          <Menu id="M_OperatorParameter">
            <Name textId="T_Parameter"/>
            <VariableRef variableId="V_Unit" accessRightRestriction="ro"/>
          </Menu>
          <Menu id="M_SpecialistParameter">
            <Name textId="T_Parameter"/>
            <VariableRef variableId="V_Unit"/>
            <MenuRef menuId="M_Bar">
              <Condition variableId="V_Unit" value="0"/>
            </MenuRef>
            <MenuRef menuId="M_Kpa">
              <Condition variableId="V_Unit" value="1"/>
            </MenuRef>
            <VariableRef variableId="V_Delay" gradient="1" offset="0" unitCode="1056" displayFormat="Dec.0"/>
            <VariableRef variableId="V_SystemCommand">
              <Button buttonValue="130">
                <Description textId="T_ResetQuestion"/>
                <ActionStartedMessage textId="T_ResetDone"/>
              </Button>
            </VariableRef>
          </Menu>
          <Menu id="M_Observation">
            <Name textId="T_Observation"/>
            <VariableRef variableId="V_ProcessDataInput"/>
          </Menu>
          <Menu id="M_Diagnosis">
            <Name textId="T_Diagnosis"/>
            <VariableRef variableId="V_DeviceStatus"/>
            <VariableRef variableId="V_DetailedDeviceStatus"/>
            <VariableRef variableId="V_ErrorCount"/>
          </Menu>
        </MenuCollection>
        <ObserverRoleMenuSet>
          <IdentificationMenu menuId="M_Identification"/>
          <ParameterMenu menuId="M_OperatorParameter"/>
          <ObservationMenu menuId="M_Observation"/>
          <DiagnosisMenu menuId="M_Diagnosis"/>
        </ObserverRoleMenuSet>
        <MaintenanceRoleMenuSet>
          <IdentificationMenu menuId="M_Identification"/>
          <ParameterMenu menuId="M_Parameter"/>
          <ObservationMenu menuId="M_Observation"/>
          <DiagnosisMenu menuId="M_Diagnosis"/>
        </MaintenanceRoleMenuSet>
        <SpecialistRoleMenuSet>
          <IdentificationMenu menuId="M_Identification"/>
          <ParameterMenu menuId="M_SpecialistParameter"/>
          <ObservationMenu menuId="M_Observation"/>
          <DiagnosisMenu menuId="M_Diagnosis"/>
        </SpecialistRoleMenuSet>
      </UserInterface>
    </DeviceFunction>
  </ProfileBody>
  <CommNetworkProfile xsi:type="IOLinkCommNetworkProfileT" iolinkRevision="V1.1">
    <TransportLayers>
      <PhysicalLayer bitrate="COM3" minCycleTime="10000" sioSupported="false" mSequenceCapability="45">
        <Connection xsi:type="M12-4ConnectionT">
          <ProductRef productId="SIM-PRESSURE"/>
          <Wire1 function="L+"/>
          <Wire2 function="NC"/>
          <Wire3 function="L-"/>
          <Wire4 function="C/Q"/>
        </Connection>
      </PhysicalLayer>
    </TransportLayers>
    <Test>
      <Config1 index="24" testValue="0x41"/>
    </Test>
  </CommNetworkProfile>
  <ExternalTextCollection>
    <PrimaryLanguage xml:lang="en">
      <Text id="T_Device" value="Simulated pressure switch"/>
      <Text id="T_Variant" value="Pressure switch"/>
      <Text id="T_Range" value="0 to 10 bar"/>
      <Text id="T_Bar" value="bar"/>
      <Text id="T_Kpa" value="kPa"/>
      <Text id="T_Unit" value="Unit"/>
      <Text id="T_UnitHelp" value="Of the switch point"/>
      <Text id="T_Off" value="Off"/>
      <Text id="T_On" value="On"/>
      <Text id="T_SwitchPoint" value="Switch point"/>
      <Text id="T_Delay" value="Switching delay"/>
      <Text id="T_Overload" value="Overload"/>
      <Text id="T_Pressure" value="Pressure"/>
      <Text id="T_Output" value="Switching output"/>
      <Text id="T_Input" value="Input"/>
      <Text id="T_Blocked" value="Pressure port blocked"/>
      <Text id="T_ResetQuestion" value="All settings are lost."/>
      <Text id="T_ResetDone" value="The factory settings are back."/>
      <Text id="T_FunctionTag" value="Function tag"/>
      <Text id="T_LocationTag" value="Location tag"/>
      <Text id="T_Simulator" value="Simulator"/>
      <Text id="T_HttpsExampleOrg" value="https://example.org/"/>
      <Text id="T_SimulatedDevices" value="Simulated devices"/>
      <Text id="T_Identification" value="Identification"/>
      <Text id="T_Parameter" value="Parameter"/>
      <Text id="T_Observation" value="Observation"/>
      <Text id="T_Diagnosis" value="Diagnosis"/>
    </PrimaryLanguage>
    <Language xml:lang="de">
      <Text id="T_Device" value="Simulierter Druckschalter"/>
      <Text id="T_Variant" value="Druckschalter"/>
      <Text id="T_Range" value="0 bis 10 bar"/>
      <Text id="T_Unit" value="Einheit"/>
      <Text id="T_UnitHelp" value="Für den Schaltpunkt"/>
      <Text id="T_Off" value="Aus"/>
      <Text id="T_On" value="Ein"/>
      <Text id="T_SwitchPoint" value="Schaltpunkt"/>
      <Text id="T_Delay" value="Schaltverzögerung"/>
      <Text id="T_Overload" value="Überlast"/>
      <Text id="T_Pressure" value="Druck"/>
      <Text id="T_Output" value="Schaltausgang"/>
      <Text id="T_Input" value="Eingang"/>
      <Text id="T_Blocked" value="Druckanschluss verstopft"/>
      <Text id="T_ResetQuestion" value="Alle Einstellungen gehen verloren."/>
      <Text id="T_ResetDone" value="Die Werkseinstellungen gelten wieder."/>
      <Text id="T_FunctionTag" value="Funktionskennzeichen"/>
      <Text id="T_LocationTag" value="Ortskennzeichen"/>
      <Text id="T_SimulatedDevices" value="Simulierte Geräte"/>
      <Text id="T_Identification" value="Identifikation"/>
      <Text id="T_Observation" value="Beobachtung"/>
      <Text id="T_Diagnosis" value="Diagnose"/>
    </Language>
  </ExternalTextCollection>
  <Stamp crc="1471638248">
    <Checker name="IO-Link for Linux stamp" version="V1.0"/>
  </Stamp>
</IODevice>
