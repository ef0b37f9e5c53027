"""Made-up readings in the layouts that utilities and markets use.

Each file holds 1.5, 2.25 and 3 kWh from midnight on 14 July 2025, Chicago time.
"""

# ruff: noqa: E501 - the samples keep their lines whole

import pytest

from metering.reading import Direction
from tests.metering.reading.seen import first_start, kwh, minutes, only

# By description: the meter, the interval in minutes, any export, and the file.
LAYOUTS = {
    "account details, inclusive ends and a cost": ("5550001", 15, None, """
        Name,PAT EXAMPLE
        Address,"1 MAIN ST, ANYTOWN CA 90000"
        Account Number,5550001
        Service,Service 1

        TYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST,NOTES
        Electric usage,2025-07-14,00:00,00:14,1.50,kWh,$0.31,
        Electric usage,2025-07-14,00:15,00:29,2.25,kWh,$0.46,* This data was estimated
        Electric usage,2025-07-14,00:30,00:44,3.00,kWh,$0.62,
    """),
    "import and export columns": ("usage", 60, [0, 0.5, 0], """
        TYPE,DATE,START TIME,END TIME,IMPORT (kWh),EXPORT (kWh),COST,NOTES
        Electric usage,7/14/25,0:00,0:59,1.5,0,$0.31
        Electric usage,7/14/25,1:00,1:59,2.25,0.5,$0.46
        Electric usage,7/14/25,2:00,2:59,3,0,$0.62
    """),
    "consumption, generation and net": ("00612345", 15, [0, 1], """
        Name,PAT EXAMPLE
        Account Number,5550001
        Title,CSV Export Electric Meter(s)
        Resource,Electric
        Meter Number,00612345
        Interval UOM,Minute(s)
        Reading Start,7/14/2025 00:00
        Reading End,7/14/2025 00:45
        Total Duration,1 Days
        Total Usage,5.75
        UOM,kWh
        Meter Number,Date,Start Time,Duration,Consumption,Generation,Net
        "00612345","7/14/2025","12:00 AM","15","1.5000","0.0000","1.5000"
        "00612345","7/14/2025","12:15 AM","15","2.2500","1.0000","1.2500"
        "00612345","7/14/2025","12:30 AM","15","3.0000","","3.0000"
        "00612345","7/14/2025","12:45 AM","15","","","0"
    """),
    "details in single cells and a duration in words": ("0000077", 60, None, """
        "Account Number: 5550001",,,,
        "Service Type: Electric",,,,
        "Total Usage: 6.75",,,,
        "UOM: kWh",,,,
        ,,,,
        "Meter Number","Date","Start Time","Duration","Consumed"
        "0000077","07/14/2025",12:00:00 AM,"Hour","1.5"
        "0000077","07/14/2025",01:00:00 AM,"Hour","2.25"
        "0000077","07/14/2025",02:00:00 AM,"Hour","3"
    """),
    "periods in one cell, in sections by direction": ("usage", 60, [0, 0.5, 1], """
        Energy Usage Information
        "For location: 1 MAIN ST ANYTOWN 90000"

        Meter Reading Information
        "Type of readings: Electricity"

        Summary of Electric Power Usage Information*
        "Your download will contain interval usage data that is currently available."

        Detailed Usage
        "Start date: 2025-07-14 00:00:00  for 1 days"

        "Data for period starting: 2025-07-14 00:00:00  for 24 hours"
        Energy  Delivered time period,Usage Delivered(Real energy in kilowatt-hours),Reading quality
        "2025-07-14 00:00:00\xa0to\xa02025-07-14 01:00:00","1.500",""
        "2025-07-14 01:00:00\xa0to\xa02025-07-14 02:00:00","2.250",""
        "2025-07-14 02:00:00\xa0to\xa02025-07-14 03:00:00","3.000",""

        "Data for period starting: 2025-07-14 00:00:00  for 24 hours"
        Energy  Received time period,Usage Received(Real energy in kilowatt-hours),Reading quality
        "2025-07-14 00:00:00\xa0to\xa02025-07-14 01:00:00","0.000",""
        "2025-07-14 01:00:00\xa0to\xa02025-07-14 02:00:00","0.500",""
        "2025-07-14 02:00:00\xa0to\xa02025-07-14 03:00:00","1.000",""
    """),
    "the direction only in the heading of the times": ("usage", 60, [0.5, 1], """
        Energy consumption time period,Usage(Real energy in kilowatt-hours),Reading quality
        "2025-07-14 00:00:00 to 2025-07-14 01:00:00","1.500",""
        "2025-07-14 01:00:00 to 2025-07-14 02:00:00","2.250",""
        "2025-07-14 02:00:00 to 2025-07-14 03:00:00","3.000",""

        Energy Received time period,Usage(Real energy in kilowatt-hours),Reading quality
        "2025-07-14 00:00:00 to 2025-07-14 01:00:00","0.500",""
        "2025-07-14 01:00:00 to 2025-07-14 02:00:00","1.000",""
    """),
    "padded cells with a date beside start and end": ("usage", 15, [0, 0, 0], """
        Energy Usage Information
        Unit of measure: kWh
        Date,Energy Consumption time Period Start,Energy Consumption time Period End,Delivered,Received
        "07/14/2025 ","07/14/2025 12:00AM ","07/14/2025 12:15AM ","1.500","0.000"
        "07/14/2025 ","07/14/2025 12:15AM ","07/14/2025 12:30AM ","2.250","0.000"
        "07/14/2025 ","07/14/2025 12:30AM ","07/14/2025 12:45AM ","3.000","0.000"
    """),
    "net consumption beside demand and power factor": ("4400123", 60, None, """
        "Account Holder","Account Number","Meter Number","Interval Start Date/Time","Net Consumption (kWh)","Demand (kW)","Power Factor (%)","Estimated Usage","City"
        "PAT EXAMPLE","'000012345","4400123","2025-07-14 00:00","1.5","N/A","N/A","","Anytown"
        "PAT EXAMPLE","'000012345","4400123","2025-07-14 01:00","2.25","N/A","N/A","","Anytown"
        "PAT EXAMPLE","'000012345","4400123","2025-07-14 02:00","3","N/A","N/A","","Anytown"
    """),
    "inflow and outflow": ("000012345", 60, [0, 0, 2], """
        Account Number,Interval Start Date/Time,Net Consumption (kWh),Inflow (kWh),Outflow (kWh)
        '000012345,2025-07-14 00:00,1.5,1.5,0
        '000012345,2025-07-14 01:00,2.25,2.25,0
        '000012345,2025-07-14 02:00,1,3,2
    """),
    "a column for each time-of-use period": ("usage", 60, None, """
        Date,Time,On-Peak (kWh),Mid-Peak (kWh),Off-Peak (kWh),Cost ($)
        2025/07/14,12:00 am,0,0,1.5,0.11
        2025/07/14,1:00 am,0,2.25,0,0.27
        2025/07/14,2:00 am,3,0,0,0.47
    """),
    "French headings, newest first": ("0312345678", 15, None, """
        Contrat;Date et heure;kWh;Code de consommation;Température moyenne (°C);Code de température
        0312345678;2025-07-14 00:30:00;3,00;R;21;R
        0312345678;2025-07-14 00:15:00;2,25;R;21;R
        0312345678;2025-07-14 00:00:00;1,50;R;22;R
    """),
    "the value first, with spaces after commas": ("usage", 30, None, """
        Consumption (kWh), Estimated Cost Inc. Tax (p), Start, End
        1.5, 41.2, 2025-07-14T06:00:00+01:00, 2025-07-14T06:30:00+01:00
        2.25, 61.8, 2025-07-14T06:30:00+01:00, 2025-07-14T07:00:00+01:00
        3.0, 82.4, 2025-07-14T07:00:00+01:00, 2025-07-14T07:30:00+01:00
    """),
    "demand with its kind in a cell, stamped at the end": ("000000000031", 30, [0, 0, 1], """
        MPRN,Meter Serial Number,Read Value,Read Type,Read Date and End Time
        10000000001,000000000031,6.000,Active Import Interval (kW),14-07-2025 01:30
        10000000001,000000000031,2.000,Active Export Interval (kW),14-07-2025 01:30
        10000000001,000000000031,4.500,Active Import Interval (kW),14-07-2025 01:00
        10000000001,000000000031,0.000,Active Export Interval (kW),14-07-2025 01:00
        10000000001,000000000031,3.000,Active Import Interval (kW),14-07-2025 00:30
        10000000001,000000000031,0.000,Active Export Interval (kW),14-07-2025 00:30
    """),
    "details as a table above the table": ("01234567890123", 30, None, """
        Identifiant PRM;Type de donnees;Date de debut;Date de fin;Grandeur physique;Unite;Pas en minutes
        01234567890123;Courbe de charge;14/07/2025;15/07/2025;Energie active;W;
        Horodate;Valeur
        2025-07-14T07:00:00+02:00;3000
        2025-07-14T07:30:00+02:00;4500
        2025-07-14T08:00:00+02:00;6000
    """),
    "registers by name, with end dates apart": ("1SAG11000", 15, [0, 0, 0.5], """
        Van datum;Van tijdstip;Tot datum;Tot tijdstip;EAN-code;Meter;Metertype;Register;Volume;Eenheid;Validatiestatus
        14-07-2025;00:00:00;14-07-2025;00:15:00;="541400000000000001";1SAG11000;Digitale meter;Afname Nacht;1,500;kWh;Uitgelezen
        14-07-2025;00:00:00;14-07-2025;00:15:00;="541400000000000001";1SAG11000;Digitale meter;Injectie Nacht;0,000;kWh;Uitgelezen
        14-07-2025;00:15:00;14-07-2025;00:30:00;="541400000000000001";1SAG11000;Digitale meter;Afname Nacht;2,250;kWh;Uitgelezen
        14-07-2025;00:15:00;14-07-2025;00:30:00;="541400000000000001";1SAG11000;Digitale meter;Injectie Nacht;0,000;kWh;Uitgelezen
        14-07-2025;00:30:00;14-07-2025;00:45:00;="541400000000000001";1SAG11000;Digitale meter;Afname Dag;3,000;kWh;Uitgelezen
        14-07-2025;00:30:00;14-07-2025;00:45:00;="541400000000000001";1SAG11000;Digitale meter;Injectie Dag;0,500;kWh;Uitgelezen
    """),
    "German headings": ("usage", 15, None, """
        Datum von;Datum bis;Verbrauch in kWh;Ersatzwert
        14.07.2025 00:00;14.07.2025 00:15;1,5;
        14.07.2025 00:15;14.07.2025 00:30;2,25;
        14.07.2025 00:30;14.07.2025 00:45;3;
    """),
    "dates as titles over times of day": ("usage", 30, None, """
        Date et heure de relève;Puissance atteinte (W);Nature de la donnée
        14/07/2025;;
        01:00:00;6000;Réelle
        00:30:00;4500;Réelle
        00:00:00;3000;Réelle
    """),
    "a recorder's channels with compact stamps": ("R0042", 15, None, """
        RECORDER ID, DATE, HOUR, IN, UN, KW, KVAR
        R0042, 071425, 0, 15, KW, 6.0, 1.1
        R0042, 071425, 15, 15, KW, 9.0, 1.2
        R0042, 071425, 30, 15, KW, 12.0, 1.3
    """),
    "a load area with UTC beside local time": ("COMED", 60, None, """
        datetime_beginning_utc,datetime_beginning_ept,nerc_region,mkt_region,zone,load_area,mw,is_verified
        7/14/2025 5:00:00 AM,7/14/2025 1:00:00 AM,RFC,WEST,CE,COMED,0.0015,True
        7/14/2025 6:00:00 AM,7/14/2025 2:00:00 AM,RFC,WEST,CE,COMED,0.00225,True
        7/14/2025 7:00:00 AM,7/14/2025 3:00:00 AM,RFC,WEST,CE,COMED,0.003,True
    """),
    "a zone's abbreviation in its own column": ("CAPITL", 60, None, """
        "Time Stamp","Time Zone","Name","PTID","Integrated Load (MW)"
        "07/14/2025 01:00:00","EDT","CAPITL",61757,0.0015
        "07/14/2025 02:00:00","EDT","CAPITL",61757,0.00225
        "07/14/2025 03:00:00","EDT","CAPITL",61757,0.003
    """),
    "rows tagged as comment, header, data and trailer": ("usage", 60, None, """
        "C","Hourly System Demand"
        "C","Report generated 07/15/2025 08:15:02 EDT"
        "H","Date","Hour Ending","Total Load"
        "H","Date","HE","MWh"
        "D","07/14/2025","01",0.0015
        "D","07/14/2025","02",0.00225
        "D","07/14/2025","03",0.003
        "T","3 lines"
    """),
    "an hour and the interval within it": ("usage", 15, None, """
        Delivery Date,Delivery Hour,Delivery Interval,Repeated Hour Flag,kWh
        07/14/2025,1,1,N,1.5
        07/14/2025,1,2,N,2.25
        07/14/2025,1,3,N,3
        07/14/2025,1,4,N,
    """),
    "weather and a rate beside the usage": ("770001", 60, None, """
        Account Number,Meter Number,Usage Date,Hour,Rate Plan,Usage (kWh),Temperature (F),Humidity
        5550001,770001,"Monday, July 14, 2025",12 AM,RS-1,1.5,78,81
        5550001,770001,"Monday, July 14, 2025",1 AM,RS-1,2.25,77,83
        5550001,770001,"Monday, July 14, 2025",2 AM,RS-1,3,77,85
    """),
    "a data service's export": ("88001", 15, None, """
        meter_uid,utility,utility_service_id,utility_tariff_name,interval_start,interval_end,interval_kWh,interval_kW,source,updated,interval_timezone
        88001,DEMO,5550001,B-19,7/14/2025 0:00,7/14/2025 0:15,1.5,6,website,2025-07-20T10:11:12.131415-07:00,US/Central
        88001,DEMO,5550001,B-19,7/14/2025 0:15,7/14/2025 0:30,2.25,9,website,2025-07-20T10:11:12.131415-07:00,US/Central
        88001,DEMO,5550001,B-19,7/14/2025 0:30,7/14/2025 0:45,3,12,website,2025-07-20T10:11:12.131415-07:00,US/Central
    """),
    "a commercial portal's channels": ("1009000001", 15, [0, 0, 0.25], """
        Service Agreement ID,Service Point ID,Meter Badge Number,Interval End Time,Interval Length,Usage Value,Unit,Direction of Energy,Daylight Savings Flag,Temperature
        5550001,9990001,1009000001,07/14/2025 00:15,15,1.5,KWH,D,Y,70
        5550001,9990001,1009000001,07/14/2025 00:30,15,2.25,KWH,D,Y,70
        5550001,9990001,1009000001,07/14/2025 00:45,15,3,KWH,D,Y,70
        5550001,9990001,1009000001,07/14/2025 00:15,15,0,KWH,R,Y,70
        5550001,9990001,1009000001,07/14/2025 00:30,15,0,KWH,R,Y,70
        5550001,9990001,1009000001,07/14/2025 00:45,15,0.25,KWH,R,Y,70
        5550001,9990001,1009000001,07/14/2025 00:15,15,0.7,KVARH,D,Y,70
    """),
    "a register's reading beside the usage": ("usage", 60, None, """
        Read Date,Meter Reading (kWh),Usage (kWh)
        14-Jul-25 00:00,48211.5,1.5
        14-Jul-25 01:00,48213.75,2.25
        14-Jul-25 02:00,48216.75,3
    """),
    "a summary table above the readings": ("770001", 60, None, """
        Meter,770001
        Billing period,Days,Billed kWh
        06/01/2025,30,812
        07/01/2025,31,905

        Date,Time,kWh
        07/14/2025,00:00,1.5
        07/14/2025,01:00,2.25
        07/14/2025,02:00,3
    """),
    "an energy logger's phases and total": ("usage", 15, None, """
        Timestamp,Phase A (kW),Phase B (kW),Phase C (kW),Total (kW),Voltage
        2025-07-14 00:00,2,2,2,6,480
        2025-07-14 00:15,3,3,3,9,481
        2025-07-14 00:30,4,4,4,12,479
    """),
    "a start with no word for it, and seconds off": ("usage", 30, None, """
        Date/Time,Energy (Wh)
        2025-07-14 00:00:01 -0500,"1,500"
        2025-07-14 00:30:01 -0500,"2,250"
        2025-07-14 01:00:01 -0500,"3,000"
    """),
    "columns aligned with spaces": ("usage", 60, None, """
        Date         Time     Usage kWh
        ----------   -----    ---------
        07/14/2025   00:00         1.50
        07/14/2025   01:00         2.25
        07/14/2025   02:00         3.00
    """),
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_same_load_is_read_from(read, layout):
    meter, length, export, text = LAYOUTS[layout]

    file = read(text)

    delivered = only(file)
    assert (delivered.meter, kwh(delivered)) == (meter, [1.5, 2.25, 3])
    assert (first_start(delivered), minutes(delivered)) == ("2025-07-14 00:00", [length] * 3)
    received = file.channel(meter, Direction.RECEIVED)
    assert (received and kwh(received)) == export
